CREATE TABLE documents (
  id    BIGINT NOT NULL PRIMARY KEY,
  title VARCHAR(200) NOT NULL,
  body  BYTEA
);

CREATE TABLE events (
  id      BIGINT NOT NULL PRIMARY KEY,
  payload BYTEA
);

CREATE TABLE cache_entries (
  cache_key VARCHAR(200) NOT NULL PRIMARY KEY,
  content   BYTEA
);

-- The values arrive compressed, so the server need not try again.
ALTER TABLE documents ALTER COLUMN body SET STORAGE EXTERNAL;
ALTER TABLE events ALTER COLUMN payload SET STORAGE EXTERNAL;
ALTER TABLE cache_entries ALTER COLUMN content SET STORAGE EXTERNAL;
