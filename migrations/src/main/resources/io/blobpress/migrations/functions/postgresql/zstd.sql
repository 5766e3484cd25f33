-- The frames, blocks and dictionaries of zstd (RFC 8878, sections 3 and 5).

-- Section 3.1.1.3.1.6: four Huffman streams after their jump table.
CREATE OR REPLACE FUNCTION blobpress__zstd_four_streams(data bytea, size int, codes bytea)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  quarter int := (size + 3) / 4;
  pos int := 6;
  stream_size int;
  literals bytea := '';
BEGIN
  IF length(data) < 10 OR size < 3 * quarter THEN
    PERFORM blobpress__damaged('a zstd block has too few literals for four streams');
  END IF;
  FOR i IN 0..2 LOOP
    stream_size := blobpress__bits(data, 16 * i, 16);
    literals := literals
      || blobpress__huffman_stream(substr(data, pos + 1, stream_size), quarter, codes);
    pos := pos + stream_size;
  END LOOP;
  RETURN literals || blobpress__huffman_stream(substr(data, pos + 1), size - 3 * quarter, codes);
END $$;

-- Section 3.1.1.3.1: the literals section, which ends before byte `finish` of the block. `huffman`
-- is the latest tree, of an earlier block or the dictionary.
CREATE OR REPLACE FUNCTION blobpress__zstd_literals(
  block bytea, INOUT huffman bytea, OUT literals bytea, OUT finish int)
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  header bytea := substr(block, 1, 5) || blobpress__zeros(5);
  fields bigint := blobpress__little_endian(header, 0) | (get_byte(header, 4)::bigint << 32);
  kind int := fields & 3;
  size_format int := (fields >> 2) & 3;
  width int;
  size int;
  start int;
  tree record;
BEGIN
  IF kind < 2 THEN -- Raw or RLE.
    start := ('{1,2,1,3}'::int[])[size_format + 1];
    size := (fields & ((1 << (8 * start)) - 1)) >> CASE start WHEN 1 THEN 3 ELSE 4 END;
    finish := start + CASE kind WHEN 0 THEN size ELSE 1 END;
  ELSE -- Compressed or treeless.
    width := ('{10,10,14,18}'::int[])[size_format + 1];
    start := (4 + 2 * width) / 8;
    size := (fields >> 4) & ((1 << width) - 1);
    finish := start + ((fields >> (4 + width)) & ((1 << width) - 1));
  END IF;
  IF finish >= length(block) OR size > 131072 THEN
    PERFORM blobpress__damaged('the literals of a zstd block do not fit into it');
  END IF;

  literals := substr(block, start + 1, finish - start);
  IF kind = 0 THEN
    RETURN;
  ELSIF kind = 1 THEN
    literals := decode(repeat(encode(literals, 'hex'), size), 'hex');
    RETURN;
  ELSIF kind = 2 THEN
    tree := blobpress__huffman_table(literals, 0);
    huffman := tree.codes;
    literals := substr(literals, tree.finish + 1);
  ELSIF huffman IS NULL THEN
    PERFORM blobpress__damaged('a zstd block repeats a Huffman tree, but there is none');
  END IF;
  literals := CASE size_format
    WHEN 0 THEN blobpress__huffman_stream(literals, size, huffman)
    ELSE blobpress__zstd_four_streams(literals, size, huffman)
  END;
END $$;

-- Section 3.1.1.3.2.1: one of the three tables of a block, by its compression mode.
CREATE OR REPLACE FUNCTION blobpress__zstd_table(
  block bytea, start int, compression int, predefined int[], previous int[], max_accuracy int,
  max_symbol int, OUT states int[], OUT finish int)
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  described record;
BEGIN
  finish := start;
  IF compression = 0 THEN
    states := predefined;
  ELSIF compression = 3 THEN
    states := previous;
  ELSIF compression = 2 THEN
    described := blobpress__fse_table(block, start, max_accuracy, max_symbol);
    states := described.states;
    finish := described.finish;
  ELSIF start < length(block) AND get_byte(block, start) <= max_symbol THEN -- RLE
    states := ARRAY[(1 << 16) | get_byte(block, start)];
    finish := start + 1;
  END IF;
  IF states IS NULL THEN
    PERFORM blobpress__damaged('a zstd block has no valid table for its sequences');
  END IF;
END $$;

-- Section 3.1.1.3.2.1: the header of the sequences section, from byte `start` to before `finish`.
-- The distributions are those of section 3.1.1.3.2.2.
CREATE OR REPLACE FUNCTION blobpress__zstd_sequences_header(
  block bytea, start int,
  INOUT literal_states int[], INOUT offset_states int[], INOUT match_states int[],
  OUT count int, OUT finish int)
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  header bytea := substr(block, start + 1, 4) || blobpress__zeros(4);
  size int := 1;
  modes int;
  fse record;
BEGIN
  count := get_byte(header, 0);
  IF count = 255 THEN
    count := blobpress__bits(header, 8, 16) + 32512;
    size := 3;
  ELSIF count >= 128 THEN
    count := ((count - 128) << 8) + get_byte(header, 1);
    size := 2;
  END IF;
  finish := start + size;
  IF count = 0 THEN
    RETURN;
  END IF;

  modes := get_byte(header, size);
  fse := blobpress__zstd_table(block, finish + 1, modes >> 6, blobpress__fse_states(
    '{4,3,2,2,2,2,2,2,2,2,2,2,2,1,1,1,2,2,2,2,2,2,2,2,2,3,2,1,1,1,1,1,-1,-1,-1,-1}', 6),
    literal_states, 9, 35);
  literal_states := fse.states;
  fse := blobpress__zstd_table(block, fse.finish, (modes >> 4) & 3, blobpress__fse_states(
    '{1,1,1,1,1,1,2,2,2,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,-1,-1,-1,-1,-1}', 5),
    offset_states, 8, 31);
  offset_states := fse.states;
  fse := blobpress__zstd_table(block, fse.finish, (modes >> 2) & 3, blobpress__fse_states(
    '{1,4,3,2,2,2,2,2,2,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,
      -1,-1,-1,-1,-1,-1,-1}', 6),
    match_states, 9, 52);
  match_states := fse.states;
  finish := fse.finish;
END $$;

-- Section 3.1.1.3.2.1.1: each length code's baseline is the one before, plus all that its extra
-- bits can say. This gives (baseline << 8) | extra bits, by code from 0.
CREATE OR REPLACE FUNCTION blobpress__zstd_length_codes(baseline int, plain int, extra_bits int[])
RETURNS int[] LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  codes int[];
  width int;
BEGIN
  FOREACH width IN ARRAY array_fill(0, ARRAY[plain]) || extra_bits LOOP
    codes[coalesce(cardinality(codes), 0)] := (baseline << 8) | width;
    baseline := baseline + (1 << width);
  END LOOP;
  RETURN codes;
END $$;

-- Sections 3.1.1.3.2.1.2, 3.1.1.4 and 3.1.1.5: decodes and executes a block's sequences, and
-- appends the result to `earlier`. `repeats` are the three repeat offsets.
CREATE OR REPLACE FUNCTION blobpress__zstd_sequences(
  data bytea, count int, literals bytea,
  literal_states int[], offset_states int[], match_states int[],
  history bytea, INOUT earlier bytea, INOUT repeats int[])
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  literal_codes CONSTANT int[] :=
    blobpress__zstd_length_codes(0, 16, '{1,1,1,1,2,2,3,3,4,6,7,8,9,10,11,12,13,14,15,16}');
  match_codes CONSTANT int[] :=
    blobpress__zstd_length_codes(3, 32, '{1,1,1,1,2,2,3,3,4,4,5,7,8,9,10,11,12,13,14,15,16}');
  block_end int := length(earlier) + 131072;
  stream bytea := blobpress__zstd_pad(data);
  pos int := blobpress__zstd_first_position(stream);
  -- Made-up states whose first update reads the initial ones.
  literal_state int := (1 << 16) | (blobpress__high_bit(cardinality(literal_states)) << 8);
  offset_state int := (1 << 16) | (blobpress__high_bit(cardinality(offset_states)) << 8);
  match_state int := (1 << 16) | (blobpress__high_bit(cardinality(match_states)) << 8);
  distance int := repeats[1];
  second int := repeats[2];
  third int := repeats[3];
  offset_value int;
  match_length int;
  literal_length int;
  literals_used int := 0;
  width int;
  recent bytea := '';
BEGIN
  FOR i IN 1..count LOOP
    width := (literal_state >> 8) & 255;
    pos := pos - width;
    literal_state := literal_states[(literal_state >> 16) + blobpress__bits(stream, pos, width)];
    IF i = 1 THEN -- The initial states come in another order than the updates.
      width := (offset_state >> 8) & 255;
      pos := pos - width;
      offset_state := offset_states[1 + blobpress__bits(stream, pos, width)];
    END IF;
    width := (match_state >> 8) & 255;
    pos := pos - width;
    match_state := match_states[(match_state >> 16) + blobpress__bits(stream, pos, width)];
    IF i > 1 THEN
      width := (offset_state >> 8) & 255;
      pos := pos - width;
      offset_state := offset_states[(offset_state >> 16) + blobpress__bits(stream, pos, width)];
    END IF;

    width := least(offset_state & 255, 30); -- No valid offset is as large.
    pos := pos - width;
    offset_value := (1 << width) + CASE WHEN width <= 17 THEN blobpress__bits(stream, pos, width)
      ELSE blobpress__bits(stream, pos, 16) + (blobpress__bits(stream, pos + 16, width - 16) << 16)
    END;
    match_length := (match_state & 255) + 3;
    IF match_length > 34 THEN
      width := match_codes[match_state & 255] & 255;
      pos := pos - width;
      match_length := (match_codes[match_state & 255] >> 8) + blobpress__bits(stream, pos, width);
    END IF;
    literal_length := literal_state & 255;
    IF literal_length > 15 THEN
      width := literal_codes[literal_length] & 255;
      pos := pos - width;
      literal_length := (literal_codes[literal_length] >> 8) + blobpress__bits(stream, pos, width);
    END IF;

    IF offset_value > 3 THEN
      third := second;
      second := distance;
      distance := offset_value - 3;
    ELSIF offset_value > 1 OR literal_length = 0 THEN
      width := offset_value + (literal_length = 0)::int;
      offset_value := CASE width WHEN 2 THEN second WHEN 3 THEN third ELSE distance - 1 END;
      third := CASE width WHEN 2 THEN third ELSE second END;
      second := distance;
      distance := offset_value;
    END IF;

    IF literal_length > 0 THEN
      recent := recent || substr(literals, literals_used + 1, literal_length);
      literals_used := literals_used + literal_length;
    END IF;
    EXIT WHEN pos < 128 OR literals_used > length(literals);
    recent := recent || blobpress__match(history, earlier, recent, distance, match_length);
    IF blobpress__is_full(recent) THEN
      earlier := earlier || recent;
      recent := '';
      EXIT WHEN length(earlier) > block_end;
    END IF;
  END LOOP;
  earlier := earlier || (recent || substr(literals, literals_used + 1));
  IF pos <> 128 OR literals_used > length(literals) OR length(earlier) > block_end THEN
    PERFORM blobpress__damaged('the sequences of a zstd block do not fit it');
  END IF;
  repeats := ARRAY[distance, second, third];
END $$;

-- Sections 3.1.1 and 3.1.1.2: a frame as an envelope holds it, with no magic number and no field in
-- its header but the window. The other arguments are those of blobpress__zstd_dictionary.
CREATE OR REPLACE FUNCTION blobpress__zstd(
  payload bytea, size int, history bytea DEFAULT '', huffman bytea DEFAULT NULL,
  literal_states int[] DEFAULT NULL, offset_states int[] DEFAULT NULL,
  match_states int[] DEFAULT NULL, repeats int[] DEFAULT '{1,4,8}')
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  reach int;
  pos int := 2;
  header int := 0;
  kind int;
  block bytea;
  section record;
  tables record;
  executed record;
  parts bytea[] := '{}';
  earlier bytea := '';
BEGIN
  IF length(payload) < 2 OR get_byte(payload, 0) <> 0 THEN
    PERFORM blobpress__damaged('its zstd frame header is cut, or has flags that an envelope never sets');
  END IF;
  -- Section 3.1.1.1.2: a match reaches back by the window at most, or into the dictionary.
  reach := length(history)
    + least(size, (8::bigint + (get_byte(payload, 1) & 7)) << (7 + (get_byte(payload, 1) >> 3)));

  WHILE (header & 1) = 0 AND length(earlier) <= size LOOP
    IF length(earlier) >= greatest(131072, length(history) / 64) THEN
      size := size - length(earlier);
      parts := parts || earlier;
      history := blobpress__tail(history || earlier, reach);
      earlier := '';
    END IF;
    header := blobpress__little_endian(substr(payload, pos + 1, 3) || blobpress__zeros(4), 0);
    kind := (header >> 1) & 3;
    block := substr(payload, pos + 4, CASE kind WHEN 1 THEN 1 ELSE header >> 3 END);
    pos := pos + 3 + CASE kind WHEN 1 THEN 1 ELSE header >> 3 END;
    IF pos > length(payload) THEN
      PERFORM blobpress__damaged('it ends inside a zstd block');
    ELSIF kind = 3 OR (header >> 3) > 131072 THEN
      PERFORM blobpress__damaged('a zstd block has an invalid header');
    ELSIF kind = 0 THEN
      earlier := earlier || block;
    ELSIF kind = 1 THEN
      earlier := earlier || decode(repeat(encode(block, 'hex'), header >> 3), 'hex');
    ELSE
      section := blobpress__zstd_literals(block, huffman);
      huffman := section.huffman;
      tables := blobpress__zstd_sequences_header(
        block, section.finish, literal_states, offset_states, match_states);
      IF tables.count = 0 THEN
        earlier := earlier || section.literals;
        CONTINUE;
      END IF;
      literal_states := tables.literal_states;
      offset_states := tables.offset_states;
      match_states := tables.match_states;
      executed := blobpress__zstd_sequences(
        substr(block, tables.finish + 1), tables.count, section.literals,
        literal_states, offset_states, match_states, history, earlier, repeats);
      earlier := executed.earlier;
      repeats := executed.repeats;
    END IF;
  END LOOP;
  IF pos < length(payload) AND length(earlier) = size THEN
    PERFORM blobpress__damaged('bytes follow its zstd frame');
  END IF;
  RETURN blobpress__join(parts, earlier);
END $$;

-- Section 5: what a dictionary gives a frame to start from. One without the magic number is all
-- history.
CREATE OR REPLACE FUNCTION blobpress__zstd_dictionary(
  content bytea, OUT history bytea, OUT huffman bytea, OUT literal_states int[],
  OUT offset_states int[], OUT match_states int[], OUT repeats int[])
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  tree record;
  fse record;
BEGIN
  IF substr(content, 1, 4) <> decode('37a430ec', 'hex') THEN
    history := content;
    repeats := '{1,4,8}';
    RETURN;
  END IF;
  tree := blobpress__huffman_table(content, 8);
  huffman := tree.codes;
  fse := blobpress__fse_table(content, tree.finish, 8, 31);
  offset_states := fse.states;
  fse := blobpress__fse_table(content, fse.finish, 9, 52);
  match_states := fse.states;
  fse := blobpress__fse_table(content, fse.finish, 9, 35);
  literal_states := fse.states;
  repeats := ARRAY[blobpress__little_endian(content, fse.finish),
                   blobpress__little_endian(content, fse.finish + 4),
                   blobpress__little_endian(content, fse.finish + 8)];
  history := substr(content, fse.finish + 13);
END $$;
