-- AlterTable
ALTER TABLE "Tablet" ADD COLUMN "proofs" TEXT;

-- CreateTable
CREATE TABLE "PostedProblem" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "holder" TEXT NOT NULL,
    "claimedUntil" DATETIME NOT NULL,
    "postedAt" DATETIME
);

-- RedefineTables
PRAGMA defer_foreign_keys=ON;
PRAGMA foreign_keys=OFF;
CREATE TABLE "new_LearnedPassword" (
    "serial" TEXT NOT NULL,
    "ssidHex" TEXT NOT NULL,
    "sealedPassword" BLOB NOT NULL,
    "passwordHash" TEXT NOT NULL,
    "catalogueHash" TEXT NOT NULL,
    "seenAt" DATETIME NOT NULL,
    "isDismissed" BOOLEAN NOT NULL DEFAULT false,

    PRIMARY KEY ("serial", "ssidHex")
);
INSERT INTO "new_LearnedPassword" ("catalogueHash", "passwordHash", "sealedPassword", "seenAt", "serial", "ssidHex") SELECT "catalogueHash", "passwordHash", "sealedPassword", "seenAt", "serial", "ssidHex" FROM "LearnedPassword";
DROP TABLE "LearnedPassword";
ALTER TABLE "new_LearnedPassword" RENAME TO "LearnedPassword";
PRAGMA foreign_keys=ON;
PRAGMA defer_foreign_keys=OFF;
