-- CRC-32C for envelopes, CRC-32 for gzip (RFC 1952, section 8), Adler-32 for zlib (RFC 1950, 8.2).

CREATE OR REPLACE FUNCTION blobpress__crc_table(polynomial bigint) RETURNS bigint[]
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  remainders bigint[];
  crc bigint;
BEGIN
  FOR byte IN 0..255 LOOP
    crc := byte;
    FOR step IN 1..8 LOOP
      crc := (crc >> 1) # (polynomial * (crc & 1));
    END LOOP;
    remainders[byte] := crc;
  END LOOP;
  RETURN remainders;
END $$;

CREATE OR REPLACE FUNCTION blobpress__crc(data bytea, remainders bigint[]) RETURNS bigint
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  crc bigint := x'FFFFFFFF'::bigint;
BEGIN
  FOR pos IN 0..length(data) - 1 LOOP
    crc := remainders[(crc & 255)::int # get_byte(data, pos)] # (crc >> 8);
  END LOOP;
  RETURN crc # x'FFFFFFFF'::bigint;
END $$;

CREATE OR REPLACE FUNCTION blobpress__crc32c(data bytea) RETURNS bigint
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
BEGIN
  IF current_setting('server_version_num')::int >= 180000 THEN
    RETURN pg_catalog.crc32c(data);
  END IF;
  RETURN blobpress__crc(data, blobpress__crc_table(x'82F63B78'::bigint));
END $$;

CREATE OR REPLACE FUNCTION blobpress__crc32(data bytea) RETURNS bigint
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
BEGIN
  IF current_setting('server_version_num')::int >= 180000 THEN
    RETURN pg_catalog.crc32(data);
  END IF;
  RETURN blobpress__crc(data, blobpress__crc_table(x'EDB88320'::bigint));
END $$;

-- The sums of a value of the largest size stay below 2^60, so they are reduced only once.
CREATE OR REPLACE FUNCTION blobpress__adler32(data bytea) RETURNS bigint
LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
  low bigint := 1;
  high bigint := 0;
BEGIN
  FOR pos IN 0..length(data) - 1 LOOP
    low := low + get_byte(data, pos);
    high := high + low;
  END LOOP;
  RETURN ((high % 65521) << 16) | (low % 65521);
END $$;

CREATE OR REPLACE FUNCTION blobpress__check_sum(stated bigint, actual bigint) RETURNS void
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
BEGIN
  IF (stated = actual) IS NOT TRUE THEN
    PERFORM blobpress__damaged(format('its checksum is %s, but its content gives %s',
      lpad(to_hex(stated), 8, '0'), lpad(to_hex(actual), 8, '0')));
  END IF;
END $$;
