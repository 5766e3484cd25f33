-- Finding a value's dictionary or model, and the caches of their parsed forms.
--
-- A read never writes a cache, and does without one that is missing, empty or not granted. A cached
-- row counts only if it has this layout and the SHA-256 of a dictionary that the caller can read.

CREATE OR REPLACE FUNCTION blobpress__cache_layout() RETURNS int
LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$ SELECT 1 $$;

-- The checked content of a dictionary, or of a model.
CREATE OR REPLACE FUNCTION blobpress__trained(wanted bpchar, is_model boolean) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  name text := CASE WHEN is_model THEN 'blobpress_models' ELSE 'blobpress_dictionaries' END;
  bytes bytea;
  digest text;
BEGIN
  IF to_regclass(name) IS NULL THEN
    NULL;
  ELSIF is_model THEN
    SELECT substr(content, 1), sha256 INTO bytes, digest FROM blobpress_models WHERE id = wanted;
  ELSE
    SELECT substr(content, 1), sha256 INTO bytes, digest FROM blobpress_dictionaries WHERE id = wanted;
  END IF;
  IF bytes IS NULL THEN
    RAISE data_exception USING
      MESSAGE = format('value needs dictionary %s, which was not found in table %s.%s',
                       wanted, current_schema(), name),
      HINT = 'Import it from the database where the row was written, or call the function of that schema.';
  ELSIF encode(sha256(bytes), 'hex') <> digest OR left(digest, 8) <> wanted THEN
    RAISE data_exception USING
      MESSAGE = format('dictionary %s in table %s.%s does not match its SHA-256',
                       wanted, current_schema(), name),
      HINT = 'Import it again from an export or a backup.';
  END IF;
  RETURN bytes;
END $$;

CREATE OR REPLACE FUNCTION blobpress__zstd_with(payload bytea, size int, wanted bpchar) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  parsed record;
BEGIN
  IF has_table_privilege(to_regclass('blobpress_dictionary_cache'), 'SELECT') THEN
    SELECT c.history, c.huffman, c.literal_states, c.offset_states, c.match_states, c.repeats
    INTO parsed
    FROM blobpress_dictionary_cache c JOIN blobpress_dictionaries USING (id, sha256)
    WHERE id = wanted AND layout = blobpress__cache_layout();
  END IF;
  IF NOT FOUND THEN
    parsed := blobpress__zstd_dictionary(blobpress__trained(wanted, false));
  END IF;
  -- The cache's history is out of line and not compressed, so each match can fetch its own bytes.
  -- That is faster than to fetch it whole, as substr does here, unless there are many matches.
  RETURN blobpress__zstd(payload, size,
    CASE WHEN length(payload) * 1000::bigint < length(parsed.history) THEN parsed.history
         ELSE substr(parsed.history, 1) END,
    substr(parsed.huffman, 1), parsed.literal_states, parsed.offset_states, parsed.match_states,
    parsed.repeats);
END $$;

CREATE OR REPLACE FUNCTION blobpress__phrase_with(payload bytea, size int, wanted bpchar) RETURNS bytea
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
DECLARE
  parsed record;
BEGIN
  IF has_table_privilege(to_regclass('blobpress_model_cache'), 'SELECT')
     AND to_regclass('blobpress_models') IS NOT NULL THEN
    SELECT c.phrases, c.symbols, c.votes, c.roots, c.edges, c.entries INTO parsed
    FROM blobpress_model_cache c JOIN blobpress_models USING (id, sha256)
    WHERE id = wanted AND layout = blobpress__cache_layout();
  END IF;
  IF NOT FOUND THEN
    parsed := blobpress__phrase_model(blobpress__trained(wanted, true));
    RAISE NOTICE USING
      MESSAGE = format('phrase model %s is parsed for every row, which is slow', wanted),
      HINT = 'Install the functions again to fill blobpress_model_cache, and grant SELECT on it.';
  END IF;
  RETURN blobpress__phrase(payload, size, parsed);
END $$;

-- Creates a cache if its source is there, with the source's grants. The foreign key takes a row
-- away with its dictionary. There is no trigger, which a dump of tables would hold without its
-- function.
CREATE OR REPLACE FUNCTION blobpress__create_cache(cache text, source text, columns text) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  command text;
BEGIN
  IF to_regclass(cache) IS NOT NULL OR to_regclass(source) IS NULL THEN
    RETURN;
  END IF;
  EXECUTE format('CREATE TABLE %I (id char(8) PRIMARY KEY REFERENCES %I (id) ON DELETE CASCADE,
                  sha256 char(64) NOT NULL, layout int NOT NULL, %s)', cache, source, columns);
  FOR command IN
    SELECT format('ALTER TABLE %I ALTER COLUMN %I SET STORAGE EXTERNAL', cache, attname)
    FROM pg_attribute WHERE attrelid = cache::regclass AND attnum > 3
    UNION ALL
    SELECT format('GRANT %s ON %I TO %s', privilege_type, cache,
                  CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END)
    FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner)))
    WHERE oid = source::regclass AND privilege_type IN ('SELECT', 'INSERT', 'DELETE')
  LOOP
    EXECUTE command;
  END LOOP;
END $$;

-- Brings one cache up to date, if the caller may. A dictionary that cannot be parsed, or is deleted
-- meanwhile, is left out.
CREATE OR REPLACE FUNCTION blobpress__fill_cache(
  cache text, source text, parser text, only_id bpchar) RETURNS int
LANGUAGE plpgsql AS $$
DECLARE
  missing record;
  filled int := 0;
BEGIN
  IF (SELECT bool_and(has_table_privilege(to_regclass(cache), privilege))
      FROM unnest('{SELECT,INSERT,DELETE}'::text[]) AS privilege) IS NOT TRUE
     OR has_table_privilege(to_regclass(source), 'SELECT') IS NOT TRUE THEN
    RETURN 0;
  END IF;
  EXECUTE format('DELETE FROM %I WHERE id = coalesce($1, id)
                  AND (layout <> $2 OR (id, sha256) NOT IN (SELECT id, sha256 FROM %I))', cache, source)
    USING only_id, blobpress__cache_layout();
  FOR missing IN EXECUTE format('SELECT id, sha256 FROM %I WHERE id = coalesce($1, id)
                                 AND id NOT IN (SELECT id FROM %I) ORDER BY id', source, cache)
    USING only_id
  LOOP
    BEGIN
      EXECUTE format('INSERT INTO %I SELECT $1, $2, $3, * FROM %I($4) ON CONFLICT DO NOTHING', cache, parser)
        USING missing.id, missing.sha256, blobpress__cache_layout(),
              blobpress__trained(missing.id, source = 'blobpress_models');
      filled := filled + 1;
    EXCEPTION WHEN data_exception OR foreign_key_violation THEN
      RAISE WARNING 'dictionary % is not cached: %', missing.id, SQLERRM;
    END;
  END LOOP;
  RETURN filled;
END $$;

CREATE OR REPLACE FUNCTION blobpress_prepare(only_id text DEFAULT NULL) RETURNS int
LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
  RETURN blobpress__fill_cache(
           'blobpress_dictionary_cache', 'blobpress_dictionaries', 'blobpress__zstd_dictionary', only_id)
       + blobpress__fill_cache(
           'blobpress_model_cache', 'blobpress_models', 'blobpress__phrase_model', only_id);
END $$;

COMMENT ON FUNCTION blobpress_prepare(text) IS
  'Caches the dictionaries that are not cached yet, or the one with this id, and returns their number.';
