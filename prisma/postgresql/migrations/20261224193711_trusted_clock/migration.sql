-- AlterTable
ALTER TABLE "Installation" ADD COLUMN     "clockTrustedAt" TIMESTAMP(3);
