-- One row for each stream. Every write gives it a new id, and so new chunks.
CREATE TABLE blobpress_streams (
  name          TEXT NOT NULL PRIMARY KEY,
  id            TEXT NOT NULL,
  original_size INTEGER NOT NULL,
  stored_size   INTEGER NOT NULL,
  chunk_size    INTEGER NOT NULL,
  checksum      INTEGER NOT NULL,
  file_name     TEXT,
  content_type  TEXT,
  written_at    TEXT NOT NULL
);

-- There is no foreign key, since chunks are written before their stream.
CREATE TABLE blobpress_stream_chunks (
  stream_id   TEXT NOT NULL,
  chunk_index INTEGER NOT NULL,
  checksum    INTEGER NOT NULL,
  content     BLOB NOT NULL,
  PRIMARY KEY (stream_id, chunk_index)
);
