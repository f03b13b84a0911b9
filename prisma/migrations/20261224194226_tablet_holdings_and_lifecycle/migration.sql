-- CreateTable
CREATE TABLE "LearnedPassword" (
    "serial" TEXT NOT NULL,
    "ssidHex" TEXT NOT NULL,
    "sealedPassword" BLOB NOT NULL,
    "passwordHash" TEXT NOT NULL,
    "catalogueHash" TEXT NOT NULL,
    "seenAt" DATETIME NOT NULL,

    PRIMARY KEY ("serial", "ssidHex")
);

-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_Backup" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "serial" TEXT NOT NULL,
    "runId" TEXT NOT NULL,
    "runKind" TEXT NOT NULL,
    "takenAt" DATETIME NOT NULL,
    "api" INTEGER NOT NULL,
    "networkCount" INTEGER NOT NULL,
    "sequence" INTEGER NOT NULL DEFAULT 0,
    "isUndone" BOOLEAN NOT NULL DEFAULT false,
    "sealedContent" BLOB NOT NULL,
    CONSTRAINT "Backup_serial_fkey" FOREIGN KEY ("serial") REFERENCES "Tablet" ("serial") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "new_Backup" ("api", "id", "networkCount", "runId", "runKind", "sealedContent", "serial", "takenAt") SELECT "api", "id", "networkCount", "runId", "runKind", "sealedContent", "serial", "takenAt" FROM "Backup";
DROP TABLE "Backup";
ALTER TABLE "new_Backup" RENAME TO "Backup";
CREATE INDEX "Backup_serial_takenAt_idx" ON "Backup"("serial", "takenAt");
CREATE TABLE "new_Tablet" (
    "serial" TEXT NOT NULL PRIMARY KEY,
    "reportedSerial" TEXT NOT NULL,
    "hardwareId" TEXT,
    "name" TEXT,
    "groups" TEXT NOT NULL DEFAULT '[]',
    "model" TEXT NOT NULL,
    "release" TEXT NOT NULL,
    "api" INTEGER NOT NULL,
    "station" TEXT NOT NULL,
    "host" TEXT,
    "address" TEXT NOT NULL,
    "usbPath" TEXT,
    "status" TEXT NOT NULL DEFAULT 'new',
    "error" TEXT,
    "findings" TEXT NOT NULL DEFAULT '[]',
    "driftCount" INTEGER NOT NULL DEFAULT 0,
    "checkedAt" DATETIME,
    "enrolledAt" DATETIME,
    "syncedDigest" TEXT,
    "managed" TEXT NOT NULL DEFAULT '{}',
    "unfinished" TEXT,
    "withoutRoot" BOOLEAN,
    "restarts" TEXT,
    "lifted" TEXT,
    "joins" TEXT,
    "failedRun" TEXT,
    "wifiMac" TEXT,
    "battery" INTEGER,
    "root" TEXT,
    "seenAt" DATETIME,
    "outOfDateSince" DATETIME,
    "lifecycle" TEXT NOT NULL DEFAULT 'active',
    "note" TEXT NOT NULL DEFAULT '',
    "holdings" TEXT,
    "holdingsHash" TEXT,
    "driftCause" TEXT,
    "unsupportedCount" INTEGER NOT NULL DEFAULT 0,
    "cap" TEXT,
    "updatedAt" DATETIME NOT NULL
);
INSERT INTO "new_Tablet" ("address", "api", "battery", "checkedAt", "driftCount", "enrolledAt", "error", "failedRun", "findings", "groups", "hardwareId", "host", "joins", "lifted", "managed", "model", "name", "outOfDateSince", "release", "reportedSerial", "restarts", "root", "seenAt", "serial", "station", "status", "syncedDigest", "unfinished", "updatedAt", "usbPath", "wifiMac", "withoutRoot") SELECT "address", "api", "battery", "checkedAt", "driftCount", "enrolledAt", "error", "failedRun", "findings", "groups", "hardwareId", "host", "joins", "lifted", "managed", "model", "name", "outOfDateSince", "release", "reportedSerial", "restarts", "root", "seenAt", "serial", "station", "status", "syncedDigest", "unfinished", "updatedAt", "usbPath", "wifiMac", "withoutRoot" FROM "Tablet";
DROP TABLE "Tablet";
ALTER TABLE "new_Tablet" RENAME TO "Tablet";
CREATE UNIQUE INDEX "Tablet_name_key" ON "Tablet"("name");
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;

-- A run that rolled itself back left the tablet as its backup has it.
UPDATE "Backup" SET "isUndone" = true WHERE "runKind" = 'provision' AND EXISTS (
    SELECT 1 FROM "RunTablet"
    WHERE "RunTablet"."runId" = "Backup"."runId" AND "RunTablet"."serial" = "Backup"."serial"
        AND "RunTablet"."status" = 'rolled-back'
);
