-- AlterTable
ALTER TABLE "Installation" ADD COLUMN "detailDays" INTEGER;
ALTER TABLE "Installation" ADD COLUMN "historyDays" INTEGER;
ALTER TABLE "Installation" ADD COLUMN "probedAt" DATETIME;
ALTER TABLE "Installation" ADD COLUMN "sealedInheritance" BLOB;

-- AlterTable
ALTER TABLE "Run" ADD COLUMN "detailSize" INTEGER DEFAULT 0;
ALTER TABLE "Run" ADD COLUMN "progress" INTEGER NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "RunTablet" ADD COLUMN "isRepeat" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "RunTablet" ADD COLUMN "startedAt" DATETIME;

-- AlterTable
ALTER TABLE "Tablet" ADD COLUMN "host" TEXT;

-- DropIndex
DROP INDEX "RunTablet_serial_idx";

-- Fill the new columns for the runs that exist
UPDATE "Run" SET "detailSize" =
    (SELECT COALESCE(SUM(LENGTH("result")), 0) FROM "RunTablet" WHERE "runId" = "Run"."id");
UPDATE "RunTablet" SET
    "startedAt" = (SELECT "startedAt" FROM "Run" WHERE "id" = "RunTablet"."runId"),
    "isRepeat" = EXISTS (
        SELECT 1 FROM "RunTablet" AS "earlier"
        WHERE "earlier"."runId" = "RunTablet"."runId"
            AND "earlier"."position" < "RunTablet"."position"
            AND "earlier"."serial" = "RunTablet"."serial"
    );

-- CreateIndex
CREATE INDEX "Run_finishedAt_idx" ON "Run"("finishedAt");

-- CreateIndex
CREATE INDEX "Run_detailSize_idx" ON "Run"("detailSize");

-- CreateIndex
CREATE INDEX "RunTablet_serial_isRepeat_startedAt_idx" ON "RunTablet"("serial", "isRepeat", "startedAt");
