-- What codecs other than zstd have learned. Rows cannot be read without their model: never change
-- or delete one. They are apart because earlier releases take every dictionary for zstd's.
-- Times are text, in UTC. The content is last, so that a listing need not read past it.
CREATE TABLE blobpress_models (
  id           TEXT NOT NULL PRIMARY KEY,
  codec        TEXT NOT NULL,
  sha256       TEXT NOT NULL,
  profile      TEXT NOT NULL,
  ratio        REAL NOT NULL,
  sample_bytes INTEGER NOT NULL,
  created_at   TEXT NOT NULL,
  content      BLOB NOT NULL
);

-- The model that each profile writes with in a codec.
CREATE TABLE blobpress_profile_models (
  name          TEXT NOT NULL,
  codec         TEXT NOT NULL,
  dictionary_id TEXT NOT NULL,
  activated_at  TEXT NOT NULL,
  PRIMARY KEY (name, codec),
  FOREIGN KEY (dictionary_id) REFERENCES blobpress_models (id)
);
