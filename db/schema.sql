-- The coefficient database, format 1; docs/internals/database.md describes it.
-- Readers compare the CREATE statements with a file's, so changing one makes a new format.

PRAGMA page_size = 16384;
PRAGMA application_id = 1364542540; -- "QUDL"
PRAGMA user_version = 1;

-- One row for each solved system. Family T has n = 0, and a family with no e has e = 0.
-- frame is one zstd frame; size and sha256 describe the bytes it decompresses to.
CREATE TABLE coefficients (
    k      INTEGER NOT NULL,
    n      INTEGER NOT NULL,
    e      INTEGER NOT NULL,
    size   INTEGER NOT NULL,
    sha256 BLOB    NOT NULL,
    frame  BLOB    NOT NULL,
    PRIMARY KEY (k, n, e)
);

-- Lists the rows without reading a page of any frame.
CREATE INDEX catalog ON coefficients (k, n, e, size, sha256);

-- The systems that the runs which wrote this file were asked for, so that gaps can be found.
-- here is 1 if this file must hold the system, and 0 if it was left to another shard.
CREATE TABLE requested (
    k    INTEGER NOT NULL,
    n    INTEGER NOT NULL,
    e    INTEGER NOT NULL,
    here INTEGER NOT NULL,
    PRIMARY KEY (k, n, e)
) WITHOUT ROWID;
