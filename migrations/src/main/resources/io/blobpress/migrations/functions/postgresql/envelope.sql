-- The envelope (docs/format.md), and the two functions that users call.
--     C1 DF | descriptor | length (1 to 5) | dictionary id (4, if flagged) | CRC-32C (4) | payload

-- The header, whose checksum starts at byte `checksum_at`.
CREATE OR REPLACE FUNCTION blobpress__header(
  stored bytea, OUT codec int, OUT size int, OUT dictionary bpchar, OUT checksum_at int)
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  header bytea := substr(stored, 1, 16) || blobpress__zeros(16);
  descriptor int := get_byte(header, 2);
  stated bigint := 0;
  pos int := 3;
BEGIN
  LOOP
    stated := stated | ((get_byte(header, pos) & 127)::bigint << (7 * (pos - 3)));
    EXIT WHEN get_byte(header, pos) < 128 OR pos = 8;
    pos := pos + 1;
  END LOOP;
  checksum_at := pos + 1 + (descriptor & 8) / 2;
  IF length(stored) > 2 AND ((descriptor >> 6) <> 1 OR (descriptor & 15) NOT IN (0, 1, 2, 3, 11, 12)) THEN
    RAISE data_exception USING
      MESSAGE = format('envelope has the unknown descriptor 0x%s', upper(encode(substr(header, 3, 1), 'hex'))),
      HINT = 'It is damaged, or a newer release wrote it and these functions need upgrading.';
  ELSIF checksum_at + 4 > length(stored) THEN
    PERFORM blobpress__damaged('it ends inside its header');
  ELSIF stated >= (1::bigint << 31) OR (pos > 3 AND get_byte(header, pos) IN (0, 128)) THEN
    PERFORM blobpress__damaged('its length field is malformed');
  ELSIF stated > blobpress__max_size() THEN
    PERFORM blobpress__too_large();
  END IF;
  codec := descriptor & 7;
  size := stated::int;
  dictionary := CASE WHEN (descriptor & 8) <> 0 THEN encode(substr(header, pos + 2, 4), 'hex') END;
END $$;

CREATE OR REPLACE FUNCTION blobpress__envelope(stored bytea) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  header record := blobpress__header(stored);
  payload bytea := substr(stored, header.checksum_at + 5);
  original bytea;
BEGIN
  IF header.codec = 0 THEN
    original := payload;
    payload := ''; -- It is not summed twice.
  ELSIF header.codec = 1 THEN
    original := blobpress__deflate(payload, header.size);
  ELSIF header.codec = 2 THEN
    original := blobpress__lz4(payload, header.size);
  ELSIF header.codec = 4 THEN
    original := blobpress__phrase_with(payload, header.size, header.dictionary);
  ELSIF header.dictionary IS NULL THEN
    original := blobpress__zstd(payload, header.size);
  ELSE
    original := blobpress__zstd_with(payload, header.size, header.dictionary);
  END IF;
  IF length(original) IS DISTINCT FROM header.size THEN
    PERFORM blobpress__damaged(format('it does not expand to its stated %s bytes', header.size));
  END IF;
  PERFORM blobpress__check_sum(blobpress__big_endian(stored, header.checksum_at),
    blobpress__crc32c(substr(stored, 1, header.checksum_at) || payload || original));
  RETURN original;
END $$;

CREATE OR REPLACE FUNCTION blobpress__original(stored bytea) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
BEGIN
  IF length(stored) > 2 * blobpress__max_size() THEN
    PERFORM blobpress__too_large();
  END IF;
  stored := substr(stored, 1); -- Out of TOAST once, and not at each get_byte.
  IF substr(stored, 1, 2) = decode('c1df', 'hex') THEN
    RETURN blobpress__envelope(stored);
  ELSIF substr(stored, 1, 2) = decode('1f8b', 'hex') THEN
    RETURN blobpress__gzip(stored);
  ELSIF blobpress__is_zlib(stored) THEN
    RETURN blobpress__zlib(stored);
  END IF;
  RAISE data_exception USING
    MESSAGE = format('value of %s bytes is not a Blobpress envelope, gzip or zlib', length(stored)),
    HINT = 'Recompress the column, or select only the rows that are compressed.';
END $$;

-- The cost makes the planner apply other conditions first.
CREATE OR REPLACE FUNCTION blobpress_decode(stored bytea) RETURNS bytea
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE COST 10000 SET search_path FROM CURRENT AS $$
BEGIN
  RETURN blobpress__original(stored);
END $$;

COMMENT ON FUNCTION blobpress_decode(bytea) IS
  'The original bytes of a Blobpress envelope, or of a gzip or zlib value.';

CREATE OR REPLACE FUNCTION blobpress_decode_text(stored bytea) RETURNS text
LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE COST 10000 SET search_path FROM CURRENT AS $$
DECLARE
  original bytea := blobpress__original(stored);
  start bytea := substr(stored, 1, 3);
BEGIN
  RETURN blobpress__text(original,
    CASE get_byte(start, 0) WHEN x'C1'::int THEN (get_byte(start, 2) >> 4) & 3 ELSE 1 END);
END $$;

COMMENT ON FUNCTION blobpress_decode_text(bytea) IS
  'The text of a Blobpress envelope, or of a gzip or zlib value. For an object, its JSON.';
