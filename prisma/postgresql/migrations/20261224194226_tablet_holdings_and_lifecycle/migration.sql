-- AlterTable
ALTER TABLE "Backup" ADD COLUMN     "isUndone" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "sequence" INTEGER NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "Tablet" ADD COLUMN     "cap" TEXT,
ADD COLUMN     "driftCause" TEXT,
ADD COLUMN     "holdings" TEXT,
ADD COLUMN     "holdingsHash" TEXT,
ADD COLUMN     "lifecycle" TEXT NOT NULL DEFAULT 'active',
ADD COLUMN     "note" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "unsupportedCount" INTEGER NOT NULL DEFAULT 0;

-- CreateTable
CREATE TABLE "LearnedPassword" (
    "serial" TEXT NOT NULL,
    "ssidHex" TEXT NOT NULL,
    "sealedPassword" BYTEA NOT NULL,
    "passwordHash" TEXT NOT NULL,
    "catalogueHash" TEXT NOT NULL,
    "seenAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "LearnedPassword_pkey" PRIMARY KEY ("serial","ssidHex")
);

-- A run that rolled itself back left the tablet as its backup has it.
UPDATE "Backup" SET "isUndone" = true WHERE "runKind" = 'provision' AND EXISTS (
    SELECT 1 FROM "RunTablet"
    WHERE "RunTablet"."runId" = "Backup"."runId" AND "RunTablet"."serial" = "Backup"."serial"
        AND "RunTablet"."status" = 'rolled-back'
);
