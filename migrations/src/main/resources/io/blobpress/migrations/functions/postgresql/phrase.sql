-- The phrase codec (docs/format.md, from "Range decoder" on), with the names used there.
-- phrase_model.sql describes the model's arrays. Symbol 256 is none.

CREATE OR REPLACE FUNCTION blobpress__phrase_hash(x int, y int, k int) RETURNS bigint
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT (x * x'2C1B3C6D'::bigint + y * x'61C88647'::bigint + k * x'13579BDF'::bigint)
         & x'FFFFFFFF'::bigint
$$;

CREATE OR REPLACE FUNCTION blobpress__phrase_slot(x int, y int) RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT (((x * x'2C1B3C6D'::bigint + y * x'61C88647'::bigint) >> 21) & 2047)::int
$$;

-- A slot of `seen` holds x (16) | y (16) | i (24), and an empty one 0.
CREATE OR REPLACE FUNCTION blobpress__phrase_seen(x int, y int, i int) RETURNS bigint
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT x * (1::bigint << 40) + y * (1::bigint << 24) + i $$;

CREATE OR REPLACE FUNCTION blobpress__phrase_after(held bigint, x int, y int) RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT CASE WHEN (held >> 24) = x * 65536::bigint + y THEN (held & 16777215)::int ELSE 0 END
$$;

-- A signed vote, plus 128.
CREATE OR REPLACE FUNCTION blobpress__phrase_vote(votes bytea, shift int, x int, y int, k int)
RETURNS int LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT get_byte(votes, (blobpress__phrase_hash(x, y, k) >> shift)::int) # 128
$$;

-- p for each sum of votes from 0 to 383.
CREATE OR REPLACE FUNCTION blobpress__phrase_odds() RETURNS int[]
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  odds int[];
BEGIN
  FOR total IN 0..383 LOOP
    odds[total] := 65536 * blobpress__phrase_weight(total) / (blobpress__phrase_weight(total) + 65536);
  END LOOP;
  RETURN odds;
END $$;

-- The range decoder's next three bytes. Past the end they are NULL, and so is all that follows.
CREATE OR REPLACE FUNCTION blobpress__phrase_input(data bytea, pos int) RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT CASE WHEN pos + 3 <= length(data)
    THEN (get_byte(data, pos) << 16) | (get_byte(data, pos + 1) << 8) | get_byte(data, pos + 2)
  END
$$;

-- `model` has the fields of blobpress__phrase_model. They stay in a record, because width_bucket
-- would copy an array variable at each call. The steps share too much state to be functions.
CREATE OR REPLACE FUNCTION blobpress__phrase(payload bytea, size int, model record) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  roots int[] := model.roots;
  votes bytea := substr(model.votes, 1);
  phrases bytea := substr(model.phrases, 1);
  vote_shift int := 32 - blobpress__high_bit(length(votes));
  -- The range decoder.
  data bytea := payload || blobpress__zeros(7);
  pos int := 7;
  code bigint := (blobpress__big_endian(data, 0) << 24) | blobpress__phrase_input(data, 4);
  range bigint := 1::bigint << 56;
  unit bigint;
  bits int;
  low bigint;
  -- The history. `anchors` has the index in `s` of each anchor.
  s int[] := '[0:0]={256}';
  n int := 0;
  anchors int[] := '{}';
  last_anchor int := 256;
  since_anchor int := 0;
  seen bigint[] := array_fill(0::bigint, '{2048}', '{0}');
  source int := 0;
  trust int := 0;
  outcomes int := 0;
  guess int := 256;
  previous int := 256;
  -- One step.
  symbol int;
  node int;
  question int;
  table_at bigint;
  sought bigint;
  item bigint;
  i int;
  pair_slot int;
  single_slot int;
  -- The output follows two zeros, and `recent` always keeps its last two bytes.
  parts bytea[] := '{}';
  recent bytea := blobpress__zeros(2);
BEGIN
  IF size > (1 << 20) THEN
    PERFORM blobpress__damaged('its length is more than the phrase codec writes');
  END IF;
  -- Out of TOAST once, and not at each use.
  model.symbols := model.symbols || '{}'::bigint[];
  model.edges := model.edges || '{}'::bigint[];
  model.entries := model.entries || '{}'::bigint[];

  WHILE size > 0 LOOP
    symbol := NULL;

    -- "Symbols", step 1: the guess.
    IF guess <> 256 THEN
      unit := range >> 16;
      low := unit * (blobpress__phrase_odds())[greatest(0, least(383, 192 - 5 * 128
        + blobpress__phrase_vote(votes, vote_shift, trust, outcomes, 0)
        + blobpress__phrase_vote(votes, vote_shift, guess, least(trust, 6), 1)
        + blobpress__phrase_vote(votes, vote_shift, previous, least(trust, 6), 2)
        + blobpress__phrase_vote(votes, vote_shift, previous, guess, 3)
        + blobpress__phrase_vote(votes, vote_shift, last_anchor, least(since_anchor, 255), 4)))];
      IF code < low THEN
        symbol := guess;
        range := low;
      ELSE
        code := code - low;
        range := (unit << 16) - low;
      END IF;
      IF range < (1::bigint << 32) THEN
        EXIT WHEN code >= range;
        range := range << 24;
        code := (code << 24) | blobpress__phrase_input(data, pos);
        pos := pos + 3;
      END IF;
    END IF;

    -- Steps 2 and 3: down each tree and up through its tables, and then the base table.
    IF symbol IS NULL THEN
      <<trees>>
      FOR tree IN 1..cardinality(roots) LOOP
        node := roots[tree];
        table_at := 0;
        LOOP
          IF (node & 32) <> 0 THEN
            table_at := node >> 6;
          END IF;
          question := node & 31;
          EXIT WHEN question = 31;
          sought := (node >> 6) * 65536::bigint + coalesce(CASE
            WHEN question >= 13 THEN s[anchors[cardinality(anchors) + 13 - question] - 1]
            WHEN question >= 9 THEN s[anchors[cardinality(anchors) + 9 - question]]
            WHEN question >= 5 THEN s[n + 5 - question]
            WHEN question = 4 THEN guess
            WHEN question = 3 THEN least(size, 65535)
            WHEN question = 2 THEN least(since_anchor, 255)
            ELSE get_byte(recent, length(recent) - 1)
                 + question * 256 * get_byte(recent, length(recent) - 2)
          END, 256);
          item := model.edges[width_bucket((sought << 26) | 67108863, model.edges)];
          EXIT WHEN (item >> 26) <> sought;
          node := (item & 67108863)::int;
        END LOOP;

        bits := CASE WHEN tree < cardinality(roots) THEN 16 ELSE 22 END;
        WHILE table_at > 0 LOOP
          unit := range >> bits;
          EXIT trees WHEN (code < (unit << bits)) IS NOT TRUE;
          i := width_bucket((table_at << 43) | ((code / unit) << 21) | 2097151, model.entries);
          item := model.entries[i];
          low := unit * ((item >> 21) & 4194303);
          code := code - low;
          range := unit * least((model.entries[i + 1] >> 21) - (table_at << 22), 1::bigint << bits) - low;
          IF range < (1::bigint << 32) THEN
            range := range << 24;
            code := (code << 24) | blobpress__phrase_input(data, pos);
            pos := pos + 3;
          END IF;
          IF (item & 1048576) = 0 THEN
            symbol := (item & 65535)::int;
            EXIT trees;
          END IF;
          table_at := item & 1048575;
        END LOOP;
      END LOOP;
      EXIT WHEN symbol IS NULL;
    END IF;

    item := model.symbols[symbol];
    i := ((item >> 17) & 4194303)::int;
    size := size - i;
    recent := recent || substr(phrases, (item >> 39)::int + 1, i);
    IF blobpress__is_full(recent) THEN
      parts := parts || substr(recent, 1, length(recent) - 2);
      recent := blobpress__tail(recent, 2);
    END IF;

    -- "History and guess".
    n := n + 1;
    s[n] := symbol;
    IF (item & 1) = 1 THEN
      anchors := anchors || n;
      last_anchor := symbol;
      since_anchor := 0;
    ELSE
      since_anchor := since_anchor + i;
    END IF;
    IF guess <> 256 THEN
      outcomes := (2 * outcomes + (symbol = guess)::int) & 63;
    END IF;
    pair_slot := blobpress__phrase_slot(previous, symbol);
    single_slot := blobpress__phrase_slot(256, symbol);
    i := ((item >> 1) & 65535)::int; -- The link, which is mostly none, and none is never seen.
    IF i <> 256 AND blobpress__phrase_after(seen[blobpress__phrase_slot(256, i)], 256, i) <> 0 THEN
      source := blobpress__phrase_after(seen[blobpress__phrase_slot(256, i)], 256, i);
      trust := 2;
    ELSIF symbol = guess THEN
      source := source + 1;
      trust := CASE WHEN trust < 45 THEN trust + 3 ELSE trust END;
    ELSE
      source := blobpress__phrase_after(seen[pair_slot], previous, symbol);
      trust := 1;
      IF source = 0 THEN
        source := blobpress__phrase_after(seen[single_slot], 256, symbol);
        trust := 0;
      END IF;
    END IF;
    seen[pair_slot] := blobpress__phrase_seen(previous, symbol, n + 1);
    seen[single_slot] := blobpress__phrase_seen(256, symbol, n + 1);
    guess := s[source];
    previous := symbol;
  END LOOP;
  IF (size = 0 AND code < range AND pos >= length(payload)) IS NOT TRUE THEN
    PERFORM blobpress__damaged('its phrases do not fit its payload and its length');
  END IF;
  RETURN substr(blobpress__join(parts, recent), 3);
END $$;
