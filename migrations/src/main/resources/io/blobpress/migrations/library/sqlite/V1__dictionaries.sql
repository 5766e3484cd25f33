-- Compressed rows cannot be read without their dictionary: never change or delete one.
-- Times are text, in UTC. The content is last, so that a listing need not read past it.
CREATE TABLE blobpress_dictionaries (
  id           TEXT NOT NULL PRIMARY KEY,
  sha256       TEXT NOT NULL,
  profile      TEXT NOT NULL,
  ratio        REAL NOT NULL,
  sample_bytes INTEGER NOT NULL,
  created_at   TEXT NOT NULL,
  content      BLOB NOT NULL
);

-- The dictionary that each profile writes with.
CREATE TABLE blobpress_profiles (
  name          TEXT NOT NULL PRIMARY KEY,
  dictionary_id TEXT NOT NULL,
  activated_at  TEXT NOT NULL,
  FOREIGN KEY (dictionary_id) REFERENCES blobpress_dictionaries (id)
);
