-- Run in DuckDB to write the files of this folder. The data is made up.
COPY (SELECT * FROM (VALUES
  (1, 'mill', '007', true, -5::TINYINT, 4000000000::UINTEGER, 18446744073709551615::UBIGINT, 0.1::FLOAT, 2.5::DOUBLE,
   12.34::DECIMAL(9,2), -1234567890.5::DECIMAL(30,4), 12::DECIMAL(12,0), '00112233-4455-6677-8899-aabbccddeeff'::UUID,
   'low'::ENUM('low', 'high'), '\x00\xFF'::BLOB, '{"a": [1]}'::JSON),
  (2, '', NULL, NULL, NULL, NULL, 7, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
) t(id, name, code, open, tiny, unsigned, huge, single, double, price, wide, whole, uuid, level, bytes, json)) TO 'scalars.parquet';
COPY (SELECT * FROM (VALUES
  (1, DATE '1969-12-31', TIME '10:30:05.25', TIMETZ '10:30:00+02', TIMESTAMP '2024-01-31 10:30:00.000001', TIMESTAMP_MS '1960-01-31 10:30:00.5',
   TIMESTAMP_NS '2024-01-31 10:30:00.000000001', TIMESTAMPTZ '2024-07-01 10:30:00+02', INTERVAL '14 months 3 days 90 seconds'),
  (2, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
) t(id, day, clock, zonedClock, micros, millis, nanos, zoned, span)) TO 'times.parquet' (COMPRESSION gzip);
COPY (SELECT * FROM (VALUES
  (1, ['a', NULL, 'b'], [[1, 2], [], NULL, [3]], {x: 1.5::DOUBLE, days: [DATE '2024-01-31']}, MAP {'k': [1], 'l': NULL}, ['A', 'B']),
  (2, [], [[]], {x: NULL, days: NULL}, MAP {}, ['A']),
  (3, NULL, NULL, NULL, NULL, NULL)
) t(id, tags, grid, place, counts, kinds)) TO 'nested.parquet' (COMPRESSION zstd);
COPY (SELECT i % 3 + 1 AS src, (i + 1) % 3 + 1 AS dst, nullif(i % 10, 0) AS w, [i % 2, 7] AS pair FROM range(5000) t(i))
  TO 'edges.parquet' (ROW_GROUP_SIZE 2048, COMPRESSION zstd, PARQUET_VERSION v2);
COPY (SELECT * FROM (VALUES (1, [1, 2]::INT[2], [[1, 2], NULL, [3, NULL]]::INT[2][]), (2, NULL, NULL), (3, [5, NULL], [NULL]))
  t(id, pair, pairs)) TO 'arrays.parquet';
