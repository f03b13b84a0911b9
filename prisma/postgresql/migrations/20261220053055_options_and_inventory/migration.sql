-- AlterTable
ALTER TABLE "Network" ADD COLUMN     "options" TEXT;

-- AlterTable
ALTER TABLE "Tablet" ADD COLUMN     "battery" INTEGER,
ADD COLUMN     "failedRun" TEXT,
ADD COLUMN     "joins" TEXT,
ADD COLUMN     "lifted" TEXT,
ADD COLUMN     "outOfDateSince" TIMESTAMP(3),
ADD COLUMN     "restarts" TEXT,
ADD COLUMN     "root" TEXT,
ADD COLUMN     "seenAt" TIMESTAMP(3),
ADD COLUMN     "wifiMac" TEXT,
ADD COLUMN     "withoutRoot" BOOLEAN;

-- CreateTable
CREATE TABLE "AndroidBuild" (
    "fingerprint" TEXT NOT NULL,
    "keyForm" TEXT NOT NULL,

    CONSTRAINT "AndroidBuild_pkey" PRIMARY KEY ("fingerprint")
);
