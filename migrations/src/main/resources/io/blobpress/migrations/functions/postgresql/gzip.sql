-- The two wrappers of a deflate stream that other programs write: zlib and gzip.

-- Whether the first `size` bytes are followed by zeros at most, which .NET's GetBuffer() leaves.
CREATE OR REPLACE FUNCTION blobpress__ends_at(stored bytea, size int) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT CASE WHEN size >= length(stored) THEN size = length(stored)
    WHEN get_byte(stored, size) <> 0 THEN false
    ELSE length(btrim(substr(stored, size + 1), decode('00', 'hex'))) = 0
  END
$$;

-- RFC 1950, section 2.2.
CREATE OR REPLACE FUNCTION blobpress__is_zlib(stored bytea) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT CASE WHEN length(stored) < 2 THEN false
    ELSE (get_byte(stored, 0) & 143) = 8 AND (get_byte(stored, 0) * 256 + get_byte(stored, 1)) % 31 = 0
  END
$$;

CREATE OR REPLACE FUNCTION blobpress__zlib(stored bytea) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  stream record;
BEGIN
  IF (get_byte(stored, 1) & 32) <> 0 THEN
    RAISE data_exception USING
      MESSAGE = 'value starts like a zlib stream with a preset dictionary',
      HINT = 'Only the program that has the dictionary can read it.';
  END IF;
  stream := blobpress__inflate(blobpress__deflate_pad(stored), 2, blobpress__max_size());
  IF length(stream.content) > blobpress__max_size() THEN
    PERFORM blobpress__too_large();
  ELSIF NOT blobpress__ends_at(stored, stream.finish + 4) THEN
    PERFORM blobpress__damaged('it does not end with the checksum of its zlib stream');
  END IF;
  PERFORM blobpress__check_sum(
    blobpress__big_endian(stored, stream.finish), blobpress__adler32(stream.content));
  RETURN stream.content;
END $$;

-- RFC 1952, section 2.3: where the header at `start` ends. `data` is padded, as for deflate.
CREATE OR REPLACE FUNCTION blobpress__gzip_header(data bytea, start int) RETURNS int
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  flags int := get_byte(data, start + 3);
  pos int := start + 10;
  flag int;
  crc int;
BEGIN
  IF substr(data, start + 1, 3) <> decode('1f8b08', 'hex') OR flags >= 32 THEN
    PERFORM blobpress__damaged(format('there is no valid gzip header at byte %s', start));
  END IF;
  IF (flags & 4) <> 0 THEN -- FEXTRA
    pos := pos + 2 + blobpress__bits(data, 8 * pos, 16);
  END IF;
  FOREACH flag IN ARRAY '{8,16}'::int[] LOOP -- FNAME and FCOMMENT
    WHILE (flags & flag) <> 0 AND pos < length(data) LOOP
      pos := pos + 1;
      EXIT WHEN get_byte(data, pos - 1) = 0;
    END LOOP;
  END LOOP;
  IF blobpress__deflate_is_cut(data, 8 * pos) THEN
    PERFORM blobpress__damaged('it ends inside a gzip header');
  END IF;
  IF (flags & 2) <> 0 THEN -- FHCRC, of which Perl writes the low byte alone.
    crc := blobpress__crc32(substr(data, start + 1, pos - start)) & 65535;
    IF blobpress__bits(data, 8 * pos, 16) NOT IN (crc, crc & 255) THEN
      PERFORM blobpress__damaged('its gzip header has a wrong checksum');
    END IF;
    pos := pos + 2;
  END IF;
  RETURN pos;
END $$;

-- RFC 1952, section 2.2: one member or more.
CREATE OR REPLACE FUNCTION blobpress__gzip(stored bytea) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  data bytea := blobpress__deflate_pad(stored);
  pos int := 0;
  room int := blobpress__max_size();
  member record;
  parts bytea[] := '{}';
BEGIN
  LOOP
    member := blobpress__inflate(data, blobpress__gzip_header(data, pos), room);
    room := room - length(member.content);
    pos := member.finish + 8;
    IF room < 0 THEN
      PERFORM blobpress__too_large();
    ELSIF pos > length(stored) THEN
      PERFORM blobpress__damaged('it ends inside a gzip trailer');
    ELSIF blobpress__little_endian(data, pos - 4) <> length(member.content) THEN
      PERFORM blobpress__damaged('a gzip member does not have its stated length');
    END IF;
    PERFORM blobpress__check_sum(
      blobpress__little_endian(data, pos - 8), blobpress__crc32(member.content));
    EXIT WHEN blobpress__ends_at(stored, pos);
    parts := parts || member.content;
  END LOOP;
  RETURN blobpress__join(parts, member.content);
END $$;
