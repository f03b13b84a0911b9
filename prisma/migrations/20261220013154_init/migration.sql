-- CreateTable
CREATE TABLE "Installation" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "sealedKeyCheck" BLOB NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 0
);

-- CreateTable
CREATE TABLE "Network" (
    "ssidHex" TEXT NOT NULL PRIMARY KEY,
    "security" TEXT NOT NULL,
    "sealedPassword" BLOB NOT NULL,
    "hidden" BOOLEAN NOT NULL,
    "priority" INTEGER NOT NULL,
    "eap" TEXT,
    "groups" TEXT NOT NULL,
    "note" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "DerivedKey" (
    "fingerprint" TEXT NOT NULL PRIMARY KEY,
    "ssidHex" TEXT NOT NULL,
    "sealedKey" BLOB NOT NULL
);

-- CreateTable
CREATE TABLE "Activity" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "at" DATETIME NOT NULL,
    "actor" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "sealedUndo" BLOB
);

-- CreateTable
CREATE TABLE "Tablet" (
    "serial" TEXT NOT NULL PRIMARY KEY,
    "reportedSerial" TEXT NOT NULL,
    "hardwareId" TEXT,
    "name" TEXT,
    "groups" TEXT NOT NULL DEFAULT '[]',
    "model" TEXT NOT NULL,
    "release" TEXT NOT NULL,
    "api" INTEGER NOT NULL,
    "station" TEXT NOT NULL,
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
    "updatedAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "Lease" (
    "serial" TEXT NOT NULL PRIMARY KEY,
    "holder" TEXT NOT NULL,
    "machine" TEXT NOT NULL,
    "pid" INTEGER NOT NULL,
    "expiresAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "Run" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "kind" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "options" TEXT NOT NULL,
    "startedAt" DATETIME NOT NULL,
    "aliveAt" DATETIME NOT NULL,
    "finishedAt" DATETIME,
    "cancelRequested" BOOLEAN NOT NULL DEFAULT false
);

-- CreateTable
CREATE TABLE "RunTablet" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "serial" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "result" TEXT NOT NULL,

    PRIMARY KEY ("runId", "position"),
    CONSTRAINT "RunTablet_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Backup" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "serial" TEXT NOT NULL,
    "runId" TEXT NOT NULL,
    "runKind" TEXT NOT NULL,
    "takenAt" DATETIME NOT NULL,
    "api" INTEGER NOT NULL,
    "networkCount" INTEGER NOT NULL,
    "sealedContent" BLOB NOT NULL,
    CONSTRAINT "Backup_serial_fkey" FOREIGN KEY ("serial") REFERENCES "Tablet" ("serial") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Credential" (
    "hash" TEXT NOT NULL PRIMARY KEY,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "tokenName" TEXT,
    "createdAt" DATETIME NOT NULL,
    "expiresAt" DATETIME,
    "lastUsedAt" DATETIME,
    "parentHash" TEXT,
    CONSTRAINT "Credential_parentHash_fkey" FOREIGN KEY ("parentHash") REFERENCES "Credential" ("hash") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateIndex
CREATE INDEX "DerivedKey_ssidHex_idx" ON "DerivedKey"("ssidHex");

-- CreateIndex
CREATE INDEX "Activity_at_idx" ON "Activity"("at");

-- CreateIndex
CREATE UNIQUE INDEX "Tablet_name_key" ON "Tablet"("name");

-- CreateIndex
CREATE INDEX "Run_startedAt_idx" ON "Run"("startedAt");

-- CreateIndex
CREATE INDEX "RunTablet_serial_idx" ON "RunTablet"("serial");

-- CreateIndex
CREATE INDEX "Backup_serial_takenAt_idx" ON "Backup"("serial", "takenAt");

-- CreateIndex
CREATE UNIQUE INDEX "Credential_tokenName_key" ON "Credential"("tokenName");
