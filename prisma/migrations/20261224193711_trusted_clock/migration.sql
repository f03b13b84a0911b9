-- AlterTable
ALTER TABLE "Installation" ADD COLUMN "clockTrustedAt" DATETIME;
