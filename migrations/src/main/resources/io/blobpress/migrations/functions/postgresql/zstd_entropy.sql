-- The entropy coding of zstd (RFC 8878, section 4): FSE and Huffman.

-- Section 4.1: a bitstream is read backwards, from below the highest set bit of its last byte. To
-- read n bits, subtract n from the position and take the bits there. With this padding, a stream
-- is used up at position 128, and reading somewhat further gives zeros.
CREATE OR REPLACE FUNCTION blobpress__zstd_pad(stream bytea) RETURNS bytea
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT blobpress__zeros(16) || stream || blobpress__zeros(4)
$$;

CREATE OR REPLACE FUNCTION blobpress__zstd_first_position(padded bytea) RETURNS int
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  last_byte int := get_byte(padded, length(padded) - 5);
BEGIN
  IF last_byte = 0 THEN
    PERFORM blobpress__damaged('a zstd bitstream has no end mark');
  END IF;
  RETURN 8 * (length(padded) - 5) + blobpress__high_bit(last_byte);
END $$;

-- Section 4.1.1: the states of a distribution, in which -1 is a probability of "less than 1". A
-- state is (baseline << 16) | (number of bits << 8) | symbol, with the baseline as an array index.
CREATE OR REPLACE FUNCTION blobpress__fse_states(probabilities int[], accuracy int) RETURNS int[]
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  size int := 1 << accuracy;
  step int := (size >> 1) + (size >> 3) + 3;
  states int[] := array_fill(0, ARRAY[size]);
  free int := size;
  pos int := 0;
  symbol int;
  rank int;
  width int;
BEGIN
  FOREACH symbol IN ARRAY array_positions(probabilities, -1) LOOP
    states[free] := (1 << 16) | (accuracy << 8) | (symbol - 1);
    free := free - 1;
  END LOOP;
  FOR i IN 1..cardinality(probabilities) LOOP
    FOR cell IN 1..probabilities[i] LOOP
      states[pos + 1] := i;
      pos := (pos + step) & (size - 1);
      WHILE pos >= free LOOP
        pos := (pos + step) & (size - 1);
      END LOOP;
    END LOOP;
  END LOOP;
  FOR state IN 1..free LOOP
    symbol := states[state];
    rank := probabilities[symbol];
    probabilities[symbol] := rank + 1;
    width := accuracy - blobpress__high_bit(rank);
    states[state] := (((rank << width) - size + 1) << 16) | (width << 8) | (symbol - 1);
  END LOOP;
  RETURN states;
END $$;

-- Section 4.1.1: the table that is described from byte `start` to before byte `finish`.
CREATE OR REPLACE FUNCTION blobpress__fse_table(
  source bytea, start int, max_accuracy int, max_symbol int, OUT states int[], OUT finish int)
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  data bytea := substr(source, start + 1, 512) || blobpress__zeros(512);
  accuracy int := 5 + (get_byte(data, 0) & 15);
  remaining int := 1 << least(accuracy, max_accuracy);
  probabilities int[] := '{}';
  pos int := 4;
  width int;
  short_values int;
  value int;
BEGIN
  WHILE remaining > 0 AND cardinality(probabilities) <= max_symbol LOOP
    width := blobpress__high_bit(remaining + 1);
    short_values := (2 << width) - remaining - 2;
    value := blobpress__bits(data, pos, width);
    pos := pos + width;
    IF value >= short_values THEN
      value := value + get_bit(data, pos) * ((1 << width) - short_values);
      pos := pos + 1;
    END IF;
    probabilities := probabilities || (value - 1);
    remaining := remaining - abs(value - 1);
    CONTINUE WHEN value <> 1;
    LOOP -- More probabilities of 0.
      value := blobpress__bits(data, pos, 2);
      pos := pos + 2;
      probabilities := probabilities || array_fill(0, ARRAY[value]);
      EXIT WHEN value < 3;
    END LOOP;
  END LOOP;
  finish := start + ((pos + 7) >> 3);
  IF remaining <> 0 OR accuracy > max_accuracy OR finish > length(source) THEN
    PERFORM blobpress__damaged('an FSE table is cut or invalid');
  END IF;
  states := blobpress__fse_states(probabilities, accuracy);
END $$;

-- Section 4.2.1.2: Huffman weights from two FSE states that take turns.
CREATE OR REPLACE FUNCTION blobpress__huffman_fse_weights(data bytea) RETURNS int[]
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  fse record := blobpress__fse_table(data, 0, 6, 11);
  states int[] := fse.states;
  stream bytea := blobpress__zstd_pad(substr(data, fse.finish + 1));
  width int := blobpress__high_bit(cardinality(states));
  pos int := blobpress__zstd_first_position(stream) - 2 * width;
  state int := states[1 + blobpress__bits(stream, pos + width, width)];
  other int := states[1 + blobpress__bits(stream, pos, width)];
  following int;
  weights int[] := '{}';
BEGIN
  FOR i IN 1..254 LOOP
    weights := weights || (state & 255);
    width := (state >> 8) & 255;
    pos := pos - width;
    IF pos < 128 THEN
      RETURN weights || (other & 255);
    END IF;
    following := states[(state >> 16) + blobpress__bits(stream, pos, width)];
    state := other;
    other := following;
  END LOOP;
  PERFORM blobpress__damaged('a Huffman tree has too many weights');
END $$;

-- Section 4.2.1.3: the table of blobpress__prefix_table. The last weight follows from the others.
CREATE OR REPLACE FUNCTION blobpress__huffman_codes(weights int[]) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  total int := 0;
  weight int;
  longest int;
  rest int;
  lengths int[] := '{}';
BEGIN
  FOREACH weight IN ARRAY weights LOOP
    total := total + ((1 << weight) >> 1);
  END LOOP;
  longest := blobpress__high_bit(total) + 1;
  rest := (1 << longest) - total;
  IF total = 0 OR longest > 11 OR (rest & (rest - 1)) <> 0 THEN
    PERFORM blobpress__damaged('the weights of a Huffman tree do not add up');
  END IF;
  FOREACH weight IN ARRAY weights || (blobpress__high_bit(rest) + 1) LOOP
    lengths := lengths || CASE WHEN weight = 0 THEN 0 ELSE longest + 1 - weight END;
  END LOOP;
  RETURN blobpress__prefix_table(lengths, longest, false);
END $$;

-- Section 4.2.1.1: the tree that is described from byte `start` to before byte `finish`.
CREATE OR REPLACE FUNCTION blobpress__huffman_table(
  source bytea, start int, OUT codes bytea, OUT finish int)
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  header int := CASE WHEN start < length(source) THEN get_byte(source, start) ELSE 0 END;
  weights int[] := '{}';
BEGIN
  finish := start + 1 + CASE WHEN header < 128 THEN header ELSE (header - 126) / 2 END;
  IF finish > length(source) THEN
    PERFORM blobpress__damaged('a Huffman tree is cut');
  ELSIF header < 128 THEN
    weights := blobpress__huffman_fse_weights(substr(source, start + 2, header));
  ELSE
    FOR i IN 0..header - 128 LOOP
      weights := weights || ((get_byte(source, start + 1 + i / 2) >> (4 - 4 * (i & 1))) & 15);
    END LOOP;
  END IF;
  codes := blobpress__huffman_codes(weights);
END $$;

-- Section 4.2.2: the `size` bytes of one Huffman-coded stream.
CREATE OR REPLACE FUNCTION blobpress__huffman_stream(data bytea, size int, codes bytea)
RETURNS bytea LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  stream bytea := blobpress__zstd_pad(data);
  longest int := blobpress__high_bit(length(codes)) - 1;
  pos int := blobpress__zstd_first_position(stream) - longest;
  entry int;
  earlier bytea := '';
  recent bytea;
BEGIN
  WHILE length(earlier) < size LOOP
    recent := '';
    FOR i IN 1..least(size - length(earlier), 512) LOOP
      entry := 2 * blobpress__bits(stream, pos, longest) + 1;
      recent := recent || substr(codes, entry, 1);
      pos := greatest(pos - (get_byte(codes, entry) & 15), 0);
    END LOOP;
    earlier := earlier || recent;
  END LOOP;
  IF pos + longest <> 128 THEN
    PERFORM blobpress__damaged('a Huffman stream does not have its stated length');
  END IF;
  RETURN earlier;
END $$;
