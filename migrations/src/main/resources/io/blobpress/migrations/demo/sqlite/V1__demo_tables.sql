CREATE TABLE documents (
  id    INTEGER NOT NULL PRIMARY KEY,
  title TEXT NOT NULL,
  body  BLOB
);

CREATE TABLE events (
  id      INTEGER NOT NULL PRIMARY KEY,
  payload BLOB
);

CREATE TABLE cache_entries (
  cache_key TEXT NOT NULL PRIMARY KEY,
  content   BLOB
);
