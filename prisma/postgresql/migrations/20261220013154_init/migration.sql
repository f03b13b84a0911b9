-- CreateTable
CREATE TABLE "Installation" (
    "id" INTEGER NOT NULL,
    "sealedKeyCheck" BYTEA NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "Installation_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Network" (
    "ssidHex" TEXT NOT NULL,
    "security" TEXT NOT NULL,
    "sealedPassword" BYTEA NOT NULL,
    "hidden" BOOLEAN NOT NULL,
    "priority" INTEGER NOT NULL,
    "eap" TEXT,
    "groups" TEXT NOT NULL,
    "note" TEXT NOT NULL,

    CONSTRAINT "Network_pkey" PRIMARY KEY ("ssidHex")
);

-- CreateTable
CREATE TABLE "DerivedKey" (
    "fingerprint" TEXT NOT NULL,
    "ssidHex" TEXT NOT NULL,
    "sealedKey" BYTEA NOT NULL,

    CONSTRAINT "DerivedKey_pkey" PRIMARY KEY ("fingerprint")
);

-- CreateTable
CREATE TABLE "Activity" (
    "id" TEXT NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,
    "actor" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "sealedUndo" BYTEA,

    CONSTRAINT "Activity_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Tablet" (
    "serial" TEXT NOT NULL,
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
    "checkedAt" TIMESTAMP(3),
    "enrolledAt" TIMESTAMP(3),
    "syncedDigest" TEXT,
    "managed" TEXT NOT NULL DEFAULT '{}',
    "unfinished" TEXT,
    "updatedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Tablet_pkey" PRIMARY KEY ("serial")
);

-- CreateTable
CREATE TABLE "Lease" (
    "serial" TEXT NOT NULL,
    "holder" TEXT NOT NULL,
    "machine" TEXT NOT NULL,
    "pid" INTEGER NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Lease_pkey" PRIMARY KEY ("serial")
);

-- CreateTable
CREATE TABLE "Run" (
    "id" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "options" TEXT NOT NULL,
    "startedAt" TIMESTAMP(3) NOT NULL,
    "aliveAt" TIMESTAMP(3) NOT NULL,
    "finishedAt" TIMESTAMP(3),
    "cancelRequested" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Run_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RunTablet" (
    "runId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "serial" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "result" TEXT NOT NULL,

    CONSTRAINT "RunTablet_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "Backup" (
    "id" TEXT NOT NULL,
    "serial" TEXT NOT NULL,
    "runId" TEXT NOT NULL,
    "runKind" TEXT NOT NULL,
    "takenAt" TIMESTAMP(3) NOT NULL,
    "api" INTEGER NOT NULL,
    "networkCount" INTEGER NOT NULL,
    "sealedContent" BYTEA NOT NULL,

    CONSTRAINT "Backup_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Credential" (
    "hash" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "tokenName" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "expiresAt" TIMESTAMP(3),
    "lastUsedAt" TIMESTAMP(3),
    "parentHash" TEXT,

    CONSTRAINT "Credential_pkey" PRIMARY KEY ("hash")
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

-- AddForeignKey
ALTER TABLE "RunTablet" ADD CONSTRAINT "RunTablet_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Backup" ADD CONSTRAINT "Backup_serial_fkey" FOREIGN KEY ("serial") REFERENCES "Tablet"("serial") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Credential" ADD CONSTRAINT "Credential_parentHash_fkey" FOREIGN KEY ("parentHash") REFERENCES "Credential"("hash") ON DELETE CASCADE ON UPDATE CASCADE;
