CREATE TABLE orders (id BIGINT PRIMARY KEY, version INTEGER, details BLOB);
