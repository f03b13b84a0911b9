-- AlterTable
ALTER TABLE "LearnedPassword" ADD COLUMN     "isDismissed" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "Tablet" ADD COLUMN     "proofs" TEXT;

-- CreateTable
CREATE TABLE "PostedProblem" (
    "key" TEXT NOT NULL,
    "holder" TEXT NOT NULL,
    "claimedUntil" TIMESTAMP(3) NOT NULL,
    "postedAt" TIMESTAMP(3),

    CONSTRAINT "PostedProblem_pkey" PRIMARY KEY ("key")
);
