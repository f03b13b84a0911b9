-- AlterTable
ALTER TABLE "Activity" ADD COLUMN "networkCount" INTEGER;
ALTER TABLE "Activity" ADD COLUMN "revision" INTEGER;

-- CreateTable
CREATE TABLE "NetworkChange" (
    "activityId" TEXT NOT NULL,
    "ssidHex" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "fields" TEXT NOT NULL,

    PRIMARY KEY ("activityId", "ssidHex"),
    CONSTRAINT "NetworkChange_activityId_fkey" FOREIGN KEY ("activityId") REFERENCES "Activity" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "EditedNetwork" (
    "ssidHex" TEXT NOT NULL PRIMARY KEY,
    "edits" TEXT NOT NULL
);

-- CreateTable
CREATE TABLE "Preview" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "kind" TEXT NOT NULL,
    "shown" TEXT NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    "outcome" TEXT
);

-- CreateTable
CREATE TABLE "TabletWrite" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "runId" TEXT NOT NULL,
    "serial" TEXT NOT NULL,
    "at" DATETIME NOT NULL,
    "written" TEXT NOT NULL,
    "removed" TEXT NOT NULL,
    CONSTRAINT "TabletWrite_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateIndex
CREATE INDEX "NetworkChange_ssidHex_idx" ON "NetworkChange"("ssidHex");

-- CreateIndex
CREATE INDEX "TabletWrite_runId_idx" ON "TabletWrite"("runId");
