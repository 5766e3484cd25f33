-- What all codecs share: errors, reading bits, building output and prefix codes.
--
-- Names with two underscores are internal. Positions count from 0, as in get_byte; substr and
-- arrays count from 1. Three habits keep the decoders fast and usable anywhere:
--   * A function in LANGUAGE sql is one expression, which the planner puts in place of the call.
--   * An IMMUTABLE call with constant arguments runs once in a session, so fixed tables are free.
--   * There is no EXCEPTION block, which a parallel query forbids before PostgreSQL 17. So input is
--     padded with zeros, and a read past its end is noticed afterwards.

-- STABLE, or the planner would raise the error ahead of time.
CREATE OR REPLACE FUNCTION blobpress__damaged(reason text) RETURNS void
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
BEGIN
  RAISE data_exception USING
    MESSAGE = 'compressed value is damaged: ' || reason,
    HINT = 'Restore the row from a backup. "blobpress verify" lists the keys of all such rows.';
END $$;

CREATE OR REPLACE FUNCTION blobpress__max_size() RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT 64 * 1024 * 1024 $$;

CREATE OR REPLACE FUNCTION blobpress__too_large() RETURNS void
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
BEGIN
  RAISE program_limit_exceeded USING
    MESSAGE = format('value has more than the %s MiB that SQL decodes', blobpress__max_size() >> 20),
    HINT = 'Read it with the Java library, or with "blobpress export".';
END $$;

CREATE OR REPLACE FUNCTION blobpress__zeros(size int) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT decode(repeat('00', size), 'hex') $$;

-- The number of the highest bit that is set, for 1 to 2^17 - 1.
CREATE OR REPLACE FUNCTION blobpress__high_bit(n int) RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT width_bucket(n, '{2,4,8,16,32,64,128,256,512,1024,2048,4096,8192,16384,32768,65536}'::int[])
$$;

-- Up to 17 bits from a bit position on, lowest first. It touches three bytes.
CREATE OR REPLACE FUNCTION blobpress__bits(data bytea, pos int, width int) RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT ((get_byte(data, pos >> 3)
           | (get_byte(data, (pos >> 3) + 1) << 8)
           | (get_byte(data, (pos >> 3) + 2) << 16)) >> (pos & 7)) & ((1 << width) - 1)
$$;

CREATE OR REPLACE FUNCTION blobpress__little_endian(data bytea, pos int) RETURNS bigint
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT get_byte(data, pos) | (get_byte(data, pos + 1) << 8) | (get_byte(data, pos + 2) << 16)
         | (get_byte(data, pos + 3)::bigint << 24)
$$;

CREATE OR REPLACE FUNCTION blobpress__big_endian(data bytea, pos int) RETURNS bigint
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT (get_byte(data, pos)::bigint << 24) | (get_byte(data, pos + 1) << 16)
         | (get_byte(data, pos + 2) << 8) | get_byte(data, pos + 3)
$$;

-- Appending to a bytea copies it, so a decoder appends only to `recent`, and moves that to `parts`
-- or `earlier` when it has this many bytes. The time then grows in proportion to the value.
CREATE OR REPLACE FUNCTION blobpress__is_full(recent bytea) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT length(recent) >= 2048 $$;

CREATE OR REPLACE FUNCTION blobpress__join(parts bytea[], recent bytea) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
BEGIN
  IF cardinality(parts) = 0 THEN
    RETURN recent;
  END IF;
  RETURN (SELECT string_agg(part, '') FROM unnest(parts || recent) AS part);
END $$;

CREATE OR REPLACE FUNCTION blobpress__tail(data bytea, size int) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT substr(data, length(data) - size + 1) $$;

-- The bytes of a match, where the output so far ends in history || earlier || recent. A match
-- that is longer than its distance repeats itself.
CREATE OR REPLACE FUNCTION blobpress__any_match(
  history bytea, earlier bytea, recent bytea, distance int, size int) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  start int := length(recent) - distance + 1;
  piece bytea;
BEGIN
  IF distance < 1 OR distance > length(history) + length(earlier) + length(recent) THEN
    PERFORM blobpress__damaged('a match refers to bytes before its start');
  END IF;
  piece := substr(history, start + length(earlier) + length(history), size)
        || substr(earlier, start + length(earlier), size)
        || substr(recent, start, size);
  WHILE length(piece) < size LOOP
    piece := piece || substr(piece, 1, size - length(piece));
  END LOOP;
  RETURN piece;
END $$;

-- The same, without a call for the usual match, which lies within one of the three.
CREATE OR REPLACE FUNCTION blobpress__match(
  history bytea, earlier bytea, recent bytea, distance int, size int) RETURNS bytea
LANGUAGE sql STABLE PARALLEL SAFE AS $$
  SELECT CASE
    WHEN distance BETWEEN size AND length(recent)
      THEN substr(recent, length(recent) - distance + 1, size)
    WHEN distance - length(recent) BETWEEN size AND length(earlier)
      THEN substr(earlier, length(earlier) + length(recent) - distance + 1, size)
    WHEN distance - length(recent) - length(earlier) BETWEEN size AND length(history)
      THEN substr(history, length(history) + length(earlier) + length(recent) - distance + 1, size)
    ELSE blobpress__any_match(history, earlier, recent, distance, size)
  END
$$;

-- The table of a canonical prefix code, from the code length of each symbol or 0. It has two bytes
-- for every string of `longest` bits, about the code that the string starts with:
--     the symbol's low byte | 128 + the symbol's ninth bit * 16 + the code's length
-- Deflate counts its codes up from the shortest, and zstd from the longest. If the code is
-- incomplete, the table ends in zeros.
CREATE OR REPLACE FUNCTION blobpress__prefix_table(lengths int[], longest int, shortest_first boolean)
RETURNS bytea LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  runs text[] := array_fill(''::text, ARRAY[15]);
  symbol int := 0;
  width int;
  run int;
  entries bytea;
BEGIN
  FOREACH width IN ARRAY lengths LOOP
    IF width > 0 THEN
      run := CASE WHEN shortest_first THEN width ELSE 16 - width END;
      runs[run] := runs[run] || repeat(
        lpad(to_hex(((symbol & 255) << 8) + 128 + ((symbol >> 8) << 4) + width), 4, '0'),
        1 << (longest - width));
    END IF;
    symbol := symbol + 1;
  END LOOP;
  entries := decode(array_to_string(runs, ''), 'hex');
  IF length(entries) > (2 << longest) THEN
    PERFORM blobpress__damaged('a Huffman code has too many symbols');
  END IF;
  RETURN entries || blobpress__zeros((2 << longest) - length(entries));
END $$;
