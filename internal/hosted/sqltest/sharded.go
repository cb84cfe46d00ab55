package sqltest

import (
	"database/sql"
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"
)

// shardNames are the coordinator's foreign servers, as .ci/postgres makes them.
var shardNames = []string{"shard1", "shard2"}

// cluster is one test's schema, which has the same name on every server.
type cluster struct {
	schema      string
	coordinator *sql.DB
	shards      []*sql.DB
}

var clusters sync.Map // of *cluster, by coordinator

// Sharded is [Postgres] on a coordinator that keeps no rows. Each table that [Exec] creates there
// is partitioned by a hash of its first column, with a foreign table on each shard.
func Sharded(t testing.TB) *sql.DB {
	config := configured(t, "PATHVM_TEST_COORDINATOR")
	c := &cluster{schema: newName()}
	c.coordinator = openSchema(t, config, c.schema)
	for _, name := range shardNames {
		// A shard differs from the coordinator only in its port.
		const port = `SELECT option_value::integer FROM pg_foreign_server, pg_options_to_table(srvoptions) WHERE srvname = $1 AND option_name = 'port'`
		shardConfig := config.Copy()
		shardConfig.Fallbacks = nil
		if err := c.coordinator.QueryRowContext(t.Context(), port, name).Scan(&shardConfig.Port); err != nil {
			t.Fatalf("finding the foreign server %s: %v", name, err)
		}
		shard := openSchema(t, shardConfig, c.schema)
		shard.SetMaxOpenConns(1)
		exec(t, shard, fmt.Sprintf(countingView, c.schema))
		exec(t, c.coordinator, fmt.Sprintf(`CREATE FOREIGN TABLE read_on_%s (total bigint) SERVER %[1]s OPTIONS (table_name 'rows_read')`, name))
		c.shards = append(c.shards, shard)
	}
	clusters.Store(c.coordinator, c)
	t.Cleanup(func() { clusters.Delete(c.coordinator) })
	return c.coordinator
}

// distribute follows a script that has run on the coordinator.
func (c *cluster) distribute(t testing.TB, script string) {
	t.Helper()
	for _, shard := range c.shards {
		exec(t, shard, script) // for its types, tables and indexes
	}
	for {
		const local = `SELECT relname FROM pg_class WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' LIMIT 1`
		var table string
		switch err := c.coordinator.QueryRowContext(t.Context(), local).Scan(&table); {
		case err == nil:
			c.move(t, table)
		case errors.Is(err, sql.ErrNoRows):
			return
		default:
			t.Fatal(err)
		}
	}
}

func (c *cluster) move(t testing.TB, name string) {
	t.Helper()
	table := pgx.Identifier{name}.Sanitize()
	var first, literal string
	const names = `SELECT quote_ident(attname), quote_literal($2::text) FROM pg_attribute WHERE attrelid = $1::text::regclass AND attnum = 1`
	if err := c.coordinator.QueryRowContext(t.Context(), names, table, name).Scan(&first, &literal); err != nil {
		t.Fatal(err)
	}
	exec(t, c.coordinator, fmt.Sprintf(`ALTER TABLE %s RENAME TO moving; CREATE TABLE %[1]s (LIKE moving) PARTITION BY HASH (%s)`, table, first))
	for i, shard := range c.shards {
		exec(t, shard, "TRUNCATE "+table)
		exec(t, c.coordinator, fmt.Sprintf(`CREATE FOREIGN TABLE %s PARTITION OF %s FOR VALUES WITH (MODULUS %d, REMAINDER %d) SERVER %s OPTIONS (table_name %s)`,
			pgx.Identifier{name + " on " + shardNames[i]}.Sanitize(), table, len(c.shards), i, shardNames[i], literal))
	}
	exec(t, c.coordinator, fmt.Sprintf(`INSERT INTO %s SELECT * FROM moving; DROP TABLE moving`, table))
	for _, shard := range c.shards {
		// The flush keeps what this connection has read from turning up in RowsRead later.
		exec(t, shard, "ANALYZE "+table+"; SELECT pg_stat_force_next_flush()")
	}
}

// countingView adds up the rows that scans of the schema's tables and indexes have returned: those
// that the server has published, and those that the asking connection has yet to publish.
const countingView = `CREATE VIEW rows_read AS
	SELECT sum(pg_stat_get_tuples_returned(oid) + pg_stat_get_xact_tuples_returned(oid))::bigint AS total
	FROM pg_class WHERE relnamespace = '%s'::regnamespace`

// RowsRead returns how many rows each shard has read so far, whether it sent them or not. It is
// exact if the [Sharded] database has used one connection only.
func RowsRead(t testing.TB, db *sql.DB) []int {
	t.Helper()
	counts := make([]int, len(shardNames))
	for i, name := range shardNames {
		if err := db.QueryRowContext(t.Context(), "SELECT total FROM read_on_"+name).Scan(&counts[i]); err != nil {
			t.Fatal(err)
		}
	}
	return counts
}
