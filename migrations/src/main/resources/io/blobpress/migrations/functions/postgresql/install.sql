-- Installs or upgrades blobpress_decode and blobpress_decode_text beside the library's tables: those
-- on the search path, or else those in the schema blobpress. It is one statement, and may run again.
DO $install$
DECLARE
  -- Raise the version with every release that changes a function. Nodes never install a lower one.
  version CONSTANT int := 1;
  digest CONSTANT text := '@digest@';
  callers_path CONSTANT text := pg_catalog.current_setting('search_path');
  home pg_catalog.regnamespace;
  installed text[];
BEGIN
  IF pg_catalog.current_setting('server_version_num')::int < 140000 THEN
    RAISE feature_not_supported USING MESSAGE = 'the functions need PostgreSQL 14 or later';
  END IF;
  SELECT relnamespace INTO home FROM pg_catalog.pg_class WHERE oid = coalesce(
    pg_catalog.to_regclass('blobpress_dictionaries'),
    pg_catalog.to_regclass('blobpress.blobpress_dictionaries'));
  IF home IS NULL THEN
    RAISE undefined_table USING MESSAGE = 'the library''s tables are missing; create them first';
  END IF;
  -- The functions are created in this path, and keep it.
  PERFORM pg_catalog.set_config('search_path', home::text || ', pg_temp', true);
  PERFORM pg_advisory_xact_lock(x'626C6F62'::int, home::oid::int);

  -- The version, the digest and the schema, which may have been renamed since.
  SELECT regexp_match(obj_description(oid, 'pg_proc'), '^([0-9]+) (.*)$') INTO installed
  FROM pg_proc WHERE pronamespace = home AND proname = 'blobpress__original';
  IF installed IS NULL OR installed[1]::int < version
     OR (installed[1]::int = version AND installed[2] <> digest || ' ' || home::text)
     OR to_regprocedure('blobpress_decode(bytea)') IS NULL
     OR to_regprocedure('blobpress_decode_text(bytea)') IS NULL THEN

@functions@
    EXECUTE format('COMMENT ON FUNCTION blobpress__original(bytea) IS %L',
                   concat_ws(' ', version, digest, home));
  END IF;

  IF coalesce(installed[1]::int, 0) <= version THEN
    PERFORM blobpress__create_cache('blobpress_dictionary_cache', 'blobpress_dictionaries',
      'history bytea NOT NULL, huffman bytea, literal_states int[], offset_states int[],
       match_states int[], repeats int[] NOT NULL');
    PERFORM blobpress__create_cache('blobpress_model_cache', 'blobpress_models',
      'phrases bytea NOT NULL, symbols bigint[] NOT NULL, votes bytea NOT NULL, roots int[] NOT NULL,
       edges bigint[] NOT NULL, entries bigint[] NOT NULL');
  END IF;
  PERFORM blobpress_prepare();
  PERFORM set_config('search_path', callers_path, true);
END $install$;
