-- From bytes to text (docs/format.md, "Text"). Invalid text is an error, never a replacement.

CREATE OR REPLACE FUNCTION blobpress__has_zero() RETURNS void
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
BEGIN
  RAISE character_not_in_repertoire USING
    MESSAGE = 'value holds the character U+0000, which PostgreSQL''s text cannot',
    HINT = 'Read it as bytes, with blobpress_decode.';
END $$;

-- UTF-16 or UTF-32, in units of `width` bytes. unistr joins surrogates, and knows the database's
-- encoding.
CREATE OR REPLACE FUNCTION blobpress__wide_text(bytes bytea, width int, big_endian boolean)
RETURNS text LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  unit bigint;
  in_pair boolean := false;
  escapes text[] := '{}';
BEGIN
  FOR pos IN 0..length(bytes) - width BY width LOOP
    unit := 0;
    FOR i IN 0..width - 1 LOOP
      unit := (unit << 8) | get_byte(bytes, pos + CASE WHEN big_endian THEN i ELSE width - 1 - i END);
    END LOOP;
    IF unit = 0 THEN
      PERFORM blobpress__has_zero();
    END IF;
    EXIT WHEN unit > x'10FFFF'::int OR in_pair <> (unit BETWEEN x'DC00'::int AND x'DFFF'::int);
    in_pair := unit BETWEEN x'D800'::int AND x'DBFF'::int;
    escapes := escapes || (E'\\U' || lpad(to_hex(unit), 8, '0'));
  END LOOP;
  IF in_pair OR width * cardinality(escapes) < length(bytes) THEN
    RAISE character_not_in_repertoire USING
      MESSAGE = format('value is not valid UTF-%s after %s code units', 8 * width, cardinality(escapes)),
      HINT = 'Read it as bytes, with blobpress_decode.';
  END IF;
  RETURN unistr(array_to_string(escapes, ''));
END $$;

CREATE OR REPLACE FUNCTION blobpress__text(bytes bytea, mark int) RETURNS text
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  start text := CASE WHEN mark = 0 THEN '' ELSE encode(substr(bytes, 1, 4), 'hex') END;
BEGIN
  IF start IN ('fffe0000', '0000feff') THEN
    RETURN blobpress__wide_text(substr(bytes, 5), 4, start = '0000feff');
  ELSIF left(start, 4) IN ('fffe', 'feff') THEN
    RETURN blobpress__wide_text(substr(bytes, 3), 2, left(start, 4) = 'feff');
  ELSIF left(start, 6) = 'efbbbf' THEN
    bytes := substr(bytes, 4);
    mark := 0;
  ELSIF mark = 2 THEN
    RETURN blobpress__wide_text(bytes, 2, false);
  END IF;
  IF position(blobpress__zeros(1) IN bytes) > 0 THEN
    PERFORM blobpress__has_zero();
  END IF;
  RETURN convert_from(CASE mark WHEN 3 THEN convert(bytes, 'WIN1252', 'UTF8') ELSE bytes END, 'UTF8');
END $$;
