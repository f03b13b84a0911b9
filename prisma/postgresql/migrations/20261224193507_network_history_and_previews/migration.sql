-- AlterTable
ALTER TABLE "Activity" ADD COLUMN     "networkCount" INTEGER,
ADD COLUMN     "revision" INTEGER;

-- CreateTable
CREATE TABLE "NetworkChange" (
    "activityId" TEXT NOT NULL,
    "ssidHex" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "fields" TEXT NOT NULL,

    CONSTRAINT "NetworkChange_pkey" PRIMARY KEY ("activityId","ssidHex")
);

-- CreateTable
CREATE TABLE "EditedNetwork" (
    "ssidHex" TEXT NOT NULL,
    "edits" TEXT NOT NULL,

    CONSTRAINT "EditedNetwork_pkey" PRIMARY KEY ("ssidHex")
);

-- CreateTable
CREATE TABLE "Preview" (
    "id" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "shown" TEXT NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,
    "outcome" TEXT,

    CONSTRAINT "Preview_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "TabletWrite" (
    "id" TEXT NOT NULL,
    "runId" TEXT NOT NULL,
    "serial" TEXT NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,
    "written" TEXT NOT NULL,
    "removed" TEXT NOT NULL,

    CONSTRAINT "TabletWrite_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "NetworkChange_ssidHex_idx" ON "NetworkChange"("ssidHex");

-- CreateIndex
CREATE INDEX "TabletWrite_runId_idx" ON "TabletWrite"("runId");

-- AddForeignKey
ALTER TABLE "NetworkChange" ADD CONSTRAINT "NetworkChange_activityId_fkey" FOREIGN KEY ("activityId") REFERENCES "Activity"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "TabletWrite" ADD CONSTRAINT "TabletWrite_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;
