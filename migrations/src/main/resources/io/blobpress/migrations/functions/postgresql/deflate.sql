-- Deflate (RFC 1951). `data` ends in 16 zeros that are not part of the value, and `pos` counts bits.

CREATE OR REPLACE FUNCTION blobpress__deflate_pad(data bytea) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT data || blobpress__zeros(16) $$;

CREATE OR REPLACE FUNCTION blobpress__deflate_is_cut(data bytea, pos int) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT pos > 8 * (length(data) - 16) $$;

-- Each byte with its bits in the opposite order.
CREATE OR REPLACE FUNCTION blobpress__deflate_mirror() RETURNS bytea
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  mirror bytea := blobpress__zeros(256);
BEGIN
  FOR byte IN 0..255 LOOP
    mirror := set_byte(mirror, byte, reverse(byte::bit(8)::text)::bit(8)::int);
  END LOOP;
  RETURN mirror;
END $$;

-- Section 3.1.1: a Huffman code is packed from its highest bit on. This gives the position of the
-- next code's entry in a table of blobpress__prefix_table.
CREATE OR REPLACE FUNCTION blobpress__deflate_entry(data bytea, pos int, longest int) RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT ((((get_byte(blobpress__deflate_mirror(), get_byte(data, pos >> 3)) << 16)
            | (get_byte(blobpress__deflate_mirror(), get_byte(data, (pos >> 3) + 1)) << 8)
            | get_byte(blobpress__deflate_mirror(), get_byte(data, (pos >> 3) + 2)))
           >> (24 - (pos & 7) - longest)) & ((1 << longest) - 1)) * 2
$$;

-- Section 3.2.7: the code in which a dynamic block gives the lengths of its other two codes.
CREATE OR REPLACE FUNCTION blobpress__deflate_length_code(data bytea, pos int, count int)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  symbols CONSTANT int[] := '{16,17,18,0,8,7,9,6,10,5,11,4,12,3,13,2,14,1,15}';
  lengths int[] := array_fill(0, ARRAY[19]);
BEGIN
  FOR i IN 0..count - 1 LOOP
    lengths[symbols[i + 1] + 1] := blobpress__bits(data, pos + 3 * i, 3);
  END LOOP;
  RETURN blobpress__prefix_table(lengths, 7, true);
END $$;

-- Section 3.2.7: the two codes of a dynamic block.
CREATE OR REPLACE FUNCTION blobpress__deflate_codes(
  data bytea, INOUT pos int, OUT literals bytea, OUT distances bytea)
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  literal_count int := 257 + blobpress__bits(data, pos, 5);
  total int := literal_count + 1 + blobpress__bits(data, pos + 5, 5);
  count int := 4 + blobpress__bits(data, pos + 10, 4);
  code bytea := blobpress__deflate_length_code(data, pos + 14, count);
  lengths int[] := '{}';
  longest int := 1;
  entry int;
  symbol int;
  extra int;
BEGIN
  pos := pos + 14 + 3 * count;
  WHILE cardinality(lengths) < total AND NOT blobpress__deflate_is_cut(data, pos) LOOP
    entry := blobpress__deflate_entry(data, pos, 7);
    symbol := get_byte(code, entry);
    EXIT WHEN get_byte(code, entry + 1) = 0 OR (symbol = 16 AND cardinality(lengths) = 0);
    pos := pos + (get_byte(code, entry + 1) & 15);
    IF symbol < 16 THEN
      lengths := lengths || symbol;
      longest := greatest(longest, symbol);
    ELSE
      extra := CASE symbol WHEN 16 THEN 2 WHEN 17 THEN 3 ELSE 7 END;
      lengths := lengths || array_fill(
        CASE symbol WHEN 16 THEN lengths[cardinality(lengths)] ELSE 0 END,
        ARRAY[CASE symbol WHEN 18 THEN 11 ELSE 3 END + blobpress__bits(data, pos, extra)]);
      pos := pos + extra;
    END IF;
  END LOOP;
  IF cardinality(lengths) <> total THEN
    PERFORM blobpress__damaged('the code lengths of a deflate block are cut or invalid');
  END IF;
  literals := blobpress__prefix_table(lengths[:literal_count], longest, true);
  distances := blobpress__prefix_table(lengths[literal_count + 1:], longest, true);
END $$;

-- Section 3.2.5: the literals and matches of one block, which follows the bytes `earlier`. It
-- stops early once it has more than `room` bytes.
CREATE OR REPLACE FUNCTION blobpress__deflate_block(
  data bytea, INOUT pos int, literals bytea, distances bytea, earlier bytea, room int,
  OUT content bytea)
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  longest int := blobpress__high_bit(length(literals)) - 1;
  entry int;
  width int;
  symbol int;
  extra int;
  run int;
  distance int;
  parts bytea[] := '{}';
  recent bytea := '';
BEGIN
  WHILE NOT blobpress__deflate_is_cut(data, pos) LOOP
    IF blobpress__is_full(recent) THEN
      room := room - length(recent);
      EXIT WHEN room < 0;
      parts := parts || recent;
      earlier := blobpress__tail(earlier || recent, 32768);
      recent := '';
    END IF;

    entry := blobpress__deflate_entry(data, pos, longest);
    width := get_byte(literals, entry + 1);
    pos := pos + (width & 15);
    IF (width >> 4) = 8 THEN
      recent := recent || substr(literals, entry + 1, 1);
      CONTINUE;
    END IF;
    symbol := get_byte(literals, entry); -- Less 256.
    IF width = 0 OR symbol > 29 THEN
      PERFORM blobpress__damaged('a deflate block has an invalid literal or length');
    END IF;
    EXIT WHEN symbol = 0;

    IF symbol <= 8 OR symbol = 29 THEN
      run := CASE symbol WHEN 29 THEN 258 ELSE symbol + 2 END;
    ELSE
      extra := (symbol - 5) >> 2;
      run := 3 + ((4 + ((symbol - 1) & 3)) << extra) + blobpress__bits(data, pos, extra);
      pos := pos + extra;
    END IF;

    entry := blobpress__deflate_entry(data, pos, longest);
    width := get_byte(distances, entry + 1) & 15;
    symbol := get_byte(distances, entry);
    IF width = 0 OR symbol > 29 THEN
      PERFORM blobpress__damaged('a deflate block has an invalid distance');
    END IF;
    extra := greatest((symbol >> 1) - 1, 0);
    distance := 1 + CASE WHEN symbol < 2 THEN symbol ELSE (2 + (symbol & 1)) << extra END
                  + blobpress__bits(data, pos + width, extra);
    pos := pos + width + extra;
    recent := recent || blobpress__match('', earlier, recent, distance, run);
  END LOOP;
  content := blobpress__join(parts, recent);
END $$;

-- Section 3.2.4: a block without compression, whose header ends at `pos`.
CREATE OR REPLACE FUNCTION blobpress__deflate_stored(data bytea, INOUT pos int, OUT content bytea)
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  start int := (pos + 7) >> 3;
  size int := blobpress__bits(data, 8 * start, 16);
BEGIN
  IF size + blobpress__bits(data, 8 * start + 16, 16) <> 65535 THEN
    PERFORM blobpress__damaged('the two lengths of a stored deflate block disagree');
  END IF;
  content := substr(data, start + 5, size);
  pos := 8 * (start + 4 + size);
END $$;

-- Section 3.2.3: the stream from byte `start` to before byte `finish`. It stops early once it has
-- more than `room` bytes, which the caller must check.
CREATE OR REPLACE FUNCTION blobpress__inflate(
  data bytea, start int, room int, OUT content bytea, OUT finish int)
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  pos int := 8 * start;
  header int;
  codes record;
  block record;
  parts bytea[] := '{}';
  earlier bytea := '';
BEGIN
  LOOP
    header := blobpress__bits(data, pos, 3);
    CASE header >> 1
      WHEN 0 THEN
        block := blobpress__deflate_stored(data, pos + 3);
      WHEN 1 THEN -- Section 3.2.6.
        block := blobpress__deflate_block(data, pos + 3,
          blobpress__prefix_table(array_fill(8, '{144}') || array_fill(9, '{112}')
                                  || array_fill(7, '{24}') || array_fill(8, '{8}'), 9, true),
          blobpress__prefix_table(array_fill(5, '{32}'), 9, true), earlier, room);
      WHEN 2 THEN
        codes := blobpress__deflate_codes(data, pos + 3);
        block := blobpress__deflate_block(
          data, codes.pos, codes.literals, codes.distances, earlier, room);
      ELSE
        PERFORM blobpress__damaged('a deflate block has the reserved type');
    END CASE;
    pos := block.pos;
    room := room - length(block.content);
    IF blobpress__deflate_is_cut(data, pos) THEN
      PERFORM blobpress__damaged('it ends inside a deflate block');
    END IF;
    EXIT WHEN (header & 1) = 1 OR room < 0;
    parts := parts || block.content;
    earlier := blobpress__tail(earlier || block.content, 32768);
  END LOOP;
  content := blobpress__join(parts, block.content);
  finish := (pos + 7) >> 3;
END $$;

-- The payload of an envelope.
CREATE OR REPLACE FUNCTION blobpress__deflate(payload bytea, size int) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  stream record := blobpress__inflate(blobpress__deflate_pad(payload), 0, size);
BEGIN
  IF length(stream.content) = size AND stream.finish < length(payload) THEN
    PERFORM blobpress__damaged('bytes follow its deflate stream');
  END IF;
  RETURN stream.content;
END $$;
