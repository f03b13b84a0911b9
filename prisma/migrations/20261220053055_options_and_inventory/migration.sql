-- AlterTable
ALTER TABLE "Network" ADD COLUMN "options" TEXT;

-- AlterTable
ALTER TABLE "Tablet" ADD COLUMN "battery" INTEGER;
ALTER TABLE "Tablet" ADD COLUMN "failedRun" TEXT;
ALTER TABLE "Tablet" ADD COLUMN "joins" TEXT;
ALTER TABLE "Tablet" ADD COLUMN "lifted" TEXT;
ALTER TABLE "Tablet" ADD COLUMN "outOfDateSince" DATETIME;
ALTER TABLE "Tablet" ADD COLUMN "restarts" TEXT;
ALTER TABLE "Tablet" ADD COLUMN "root" TEXT;
ALTER TABLE "Tablet" ADD COLUMN "seenAt" DATETIME;
ALTER TABLE "Tablet" ADD COLUMN "wifiMac" TEXT;
ALTER TABLE "Tablet" ADD COLUMN "withoutRoot" BOOLEAN;

-- CreateTable
CREATE TABLE "AndroidBuild" (
    "fingerprint" TEXT NOT NULL PRIMARY KEY,
    "keyForm" TEXT NOT NULL
);
