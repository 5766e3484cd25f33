-- Turns a phrase model (docs/format.md, "Model") into arrays that width_bucket can search. The
-- model has passed its SHA-256, so only its version and its limits are checked.
--
-- A node is known by its position in the model, and so is the base table. The items are bit fields:
--     symbols   start in `phrases` (21) | length (22) | link (16) | is an anchor (1)
--     node      position (20) | has a table (1) | question, or 31 without children (5)
--     edges     parent's position (20) | answer (16) | child node (26)
--     entries   table's position (20) | first point (22) | outcome (21)
-- An outcome is a symbol, or for an escape 2^20 + the position of the next table on the way up to
-- the root, or + 0.

CREATE OR REPLACE FUNCTION blobpress__phrase_number(model bytea, pos int) RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT CASE
    WHEN get_byte(model, pos) < 128 THEN get_byte(model, pos)
    WHEN get_byte(model, pos + 1) < 128 THEN get_byte(model, pos) - 128 + (get_byte(model, pos + 1) << 7)
    ELSE get_byte(model, pos) - 128 + ((get_byte(model, pos + 1) - 128) << 7)
         + (get_byte(model, pos + 2) << 14)
  END
$$;

CREATE OR REPLACE FUNCTION blobpress__phrase_after_number(model bytea, pos int) RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT pos + CASE WHEN get_byte(model, pos) < 128 THEN 1 WHEN get_byte(model, pos + 1) < 128 THEN 2 ELSE 3 END
$$;

CREATE OR REPLACE FUNCTION blobpress__phrase_weight(code int) RETURNS bigint
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT (16 + (code & 15))::bigint << (code >> 4) $$;

-- The list of phrases. `symbols` counts from 0.
CREATE OR REPLACE FUNCTION blobpress__phrase_list(
  model bytea, INOUT pos int, OUT phrases bytea, OUT symbols bigint[])
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  count int := blobpress__phrase_number(model, pos);
  texts bytea[];
  phrase bytea;
  total bigint := 0;
BEGIN
  pos := blobpress__phrase_after_number(model, pos);
  FOR symbol IN 0..256 + count LOOP
    phrase := CASE WHEN symbol < 256 THEN set_byte(blobpress__zeros(1), 0, symbol) ELSE '' END;
    FOR half IN 1..CASE WHEN symbol > 256 THEN 2 ELSE 0 END LOOP
      phrase := phrase || texts[blobpress__phrase_number(model, pos)];
      pos := blobpress__phrase_after_number(model, pos);
    END LOOP;
    texts[symbol] := phrase;
    symbols[symbol] := (total << 39) | (length(phrase)::bigint << 17) | (256 << 1);
    total := total + length(phrase);
    IF (total <= (1 << 21) AND symbol < 65535) IS NOT TRUE THEN
      PERFORM blobpress__damaged('the phrases of its model are invalid');
    END IF;
  END LOOP;
  phrases := blobpress__join(texts, '');
END $$;

-- The lists of anchors and links, which complete `symbols`.
CREATE OR REPLACE FUNCTION blobpress__phrase_marks(model bytea, INOUT pos int, INOUT symbols bigint[])
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  count int;
  symbol int;
  is_link boolean;
BEGIN
  FOREACH is_link IN ARRAY ARRAY[false, true] LOOP
    count := blobpress__phrase_number(model, pos);
    pos := blobpress__phrase_after_number(model, pos);
    symbol := -1;
    FOR i IN 1..count LOOP
      symbol := symbol + 1 + blobpress__phrase_number(model, pos);
      pos := blobpress__phrase_after_number(model, pos);
      IF is_link THEN
        symbols[symbol] := symbols[symbol] + 2 * (blobpress__phrase_number(model, pos) - 256);
        pos := blobpress__phrase_after_number(model, pos);
      ELSE
        symbols[symbol] := symbols[symbol] | 1;
      END IF;
    END LOOP;
  END LOOP;
END $$;

-- A node's table with the outcome of its escape; or with NULL there, the base table.
CREATE OR REPLACE FUNCTION blobpress__phrase_table(
  model bytea, INOUT pos int, escape_outcome int, OUT entries bigint[])
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  prefix bigint := pos::bigint << 43;
  size int := blobpress__phrase_number(model, pos);
  points int := CASE WHEN escape_outcome IS NULL THEN 1 << 22 ELSE 1 << 16 END;
  symbol int := -1;
  weights_before bigint[];
  total bigint := 0;
BEGIN
  entries := '{}';
  pos := blobpress__phrase_after_number(model, pos);
  FOR i IN CASE WHEN escape_outcome IS NULL OR size = 0 THEN 1 ELSE 0 END..size LOOP
    IF i > 0 THEN
      symbol := symbol + 1 + blobpress__phrase_number(model, pos);
      pos := blobpress__phrase_after_number(model, pos);
    END IF;
    entries := entries || (prefix | CASE i WHEN 0 THEN escape_outcome ELSE symbol END);
    weights_before := weights_before || total;
    total := total + blobpress__phrase_weight(get_byte(model, pos));
    pos := pos + 1;
  END LOOP;
  size := cardinality(entries);
  FOR i IN 1..size LOOP
    entries[i] := entries[i] | ((i - 1 + weights_before[i] * (points - size) / total) << 21);
  END LOOP;
END $$;

-- A node and all below it. `above` is the position of the nearest table above it, or 0.
CREATE OR REPLACE FUNCTION blobpress__phrase_node(
  model bytea, INOUT pos int, above int, OUT node int, OUT edges bigint[], OUT entries bigint[])
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  start int := pos;
  own record := blobpress__phrase_table(model, pos, (1 << 20) + above);
  count int := blobpress__phrase_number(model, own.pos);
  answer int := -1;
  child record;
  item bigint;
BEGIN
  entries := own.entries;
  edges := '{}';
  node := start << 6;
  IF cardinality(entries) > 0 THEN
    node := node | 32;
    above := start;
  END IF;
  pos := blobpress__phrase_after_number(model, own.pos);
  IF count = 0 THEN
    node := node | 31;
    RETURN;
  END IF;
  node := node | blobpress__phrase_number(model, pos);
  pos := blobpress__phrase_after_number(model, pos);
  FOR i IN 1..count LOOP
    answer := answer + 1 + blobpress__phrase_number(model, pos);
    child := blobpress__phrase_node(model, blobpress__phrase_after_number(model, pos), above);
    pos := child.pos;
    FOREACH item IN ARRAY child.edges || ((start::bigint << 42) | (answer::bigint << 26) | child.node) LOOP
      edges := edges || item;
    END LOOP;
    FOREACH item IN ARRAY child.entries LOOP
      entries := entries || item;
    END LOOP;
  END LOOP;
END $$;

-- The whole model. The last of the `roots` stands for the base table.
CREATE OR REPLACE FUNCTION blobpress__phrase_model(
  model bytea, OUT phrases bytea, OUT symbols bigint[], OUT votes bytea, OUT roots int[],
  OUT edges bigint[], OUT entries bigint[])
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  list record;
  marks record;
  tree record;
  pos int;
  count int;
BEGIN
  IF substr(model, 1, 5) <> decode('c1df504d01', 'hex') OR length(model) > (1 << 20) THEN
    RAISE data_exception USING
      MESSAGE = 'value needs a phrase model of a kind that these functions do not know',
      HINT = 'Install the functions of the release that wrote it.';
  END IF;
  list := blobpress__phrase_list(model, 5);
  phrases := list.phrases;
  marks := blobpress__phrase_marks(model, list.pos, list.symbols);
  symbols := marks.symbols;

  pos := blobpress__phrase_after_number(model, marks.pos);
  votes := substr(model, pos + 1, 16 << blobpress__phrase_number(model, marks.pos));
  pos := pos + length(votes);

  count := blobpress__phrase_number(model, pos);
  pos := blobpress__phrase_after_number(model, pos);
  FOR i IN 1..count LOOP
    tree := blobpress__phrase_node(model, pos, 0);
    pos := tree.pos;
    roots := roots || tree.node;
    edges := edges || tree.edges;
    entries := entries || tree.entries;
  END LOOP;
  -- With 0 in front, every search finds an item.
  edges := ARRAY(SELECT edge FROM unnest(edges || 0::bigint) AS edge ORDER BY edge);
  roots := roots || ((pos << 6) | 32 | 31);
  entries := entries || (blobpress__phrase_table(model, pos, NULL)).entries;
END $$;
