-- The LZ4 block format. A block is a run of sequences, of which the last ends after its literals:
--     token | more of the literals' length | literals | distance (2) | more of the match's length

-- A length of 15 in the token goes on in the bytes up to the first that is not 255. This gives
-- their sum, from which their number follows.
CREATE OR REPLACE FUNCTION blobpress__lz4_more(data bytea, pos int) RETURNS int
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  more int := 0;
BEGIN
  WHILE get_byte(data, pos) = 255 AND more <= blobpress__max_size() LOOP
    more := more + 255;
    pos := pos + 1;
  END LOOP;
  RETURN more + get_byte(data, pos);
END $$;

CREATE OR REPLACE FUNCTION blobpress__lz4(payload bytea, size int) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  data bytea := payload || blobpress__zeros(8);
  pos int := 0;
  token int;
  run int;
  distance int;
  parts bytea[] := '{}';
  earlier bytea := '';
  recent bytea := '';
BEGIN
  LOOP
    token := get_byte(data, pos);
    run := token >> 4;
    IF run = 15 THEN
      run := 15 + blobpress__lz4_more(data, pos + 1);
      pos := pos + (run - 15) / 255 + 1;
    END IF;
    recent := recent || substr(data, pos + 2, run);
    pos := pos + 1 + run;
    EXIT WHEN pos >= length(payload);

    distance := get_byte(data, pos) | (get_byte(data, pos + 1) << 8);
    pos := pos + 2;
    run := 4 + (token & 15);
    IF run = 19 THEN
      run := 19 + blobpress__lz4_more(data, pos);
      pos := pos + (run - 19) / 255 + 1;
    END IF;
    IF length(recent) + run > size THEN
      PERFORM blobpress__damaged('it expands to more than its stated length');
    END IF;
    recent := recent || blobpress__match('', earlier, recent, distance, run);

    IF blobpress__is_full(recent) THEN
      size := size - length(recent);
      parts := parts || recent;
      earlier := blobpress__tail(earlier || recent, 65535);
      recent := '';
    END IF;
  END LOOP;
  IF pos > length(payload) THEN
    PERFORM blobpress__damaged('it ends inside an LZ4 sequence');
  END IF;
  RETURN blobpress__join(parts, recent);
END $$;
