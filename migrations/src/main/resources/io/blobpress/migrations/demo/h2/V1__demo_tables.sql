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
