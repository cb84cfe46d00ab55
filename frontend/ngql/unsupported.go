package ngql

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

// outOfScope lists the opening words of the statements that pathvm does not have, by the reason.
var outOfScope = []struct{ reason, statements string }{
	{"pathvm has no users or roles", `CREATE USER, ALTER USER, DROP USER, DESCRIBE USER, DESC USER, CHANGE PASSWORD,
		GRANT, REVOKE, SHOW USERS, SHOW ROLES`},
	{"pathvm has no jobs", "SUBMIT JOB, STOP JOB, RECOVER JOB, SHOW JOB, SHOW JOBS, SHOW STATS, DOWNLOAD HDFS, INGEST, BALANCE"},
	{"pathvm has no full-text search", `CREATE FULLTEXT, DROP FULLTEXT, REBUILD FULLTEXT, SHOW FULLTEXT, SHOW TEXT,
		SIGN IN, SIGN OUT, ADD LISTENER, REMOVE LISTENER, SHOW LISTENER`},
	{"pathvm is not a cluster", `ADD HOSTS, DROP HOSTS, SHOW HOSTS, SHOW PARTS, SHOW META, SHOW ZONES, MERGE ZONE,
		DIVIDE ZONE, RENAME ZONE, DROP ZONE, DESCRIBE ZONE, DESC ZONE, ALTER SPACE, CREATE SNAPSHOT, DROP SNAPSHOT,
		SHOW SNAPSHOTS, SHOW CONFIGS, GET CONFIGS, UPDATE CONFIGS, SHOW SESSION, SHOW SESSIONS, SHOW LOCAL, SHOW QUERIES,
		KILL QUERY, KILL SESSION, KILL SESSIONS`},
	{"text is always UTF-8", "SHOW CHARSET, SHOW COLLATION"},
	{"a space keeps no options but its vid_type", "DESCRIBE SPACE, DESC SPACE, SHOW CREATE SPACE"},
	{"indexes are always up to date", `SHOW TAG INDEX STATUS, SHOW EDGE INDEX STATUS`},
	{"use DESCRIBE on the index", `SHOW CREATE TAG INDEX, SHOW CREATE EDGE INDEX`},
}

// refuseOutOfScope fails if such a statement starts at the cursor.
func refuseOutOfScope(p *syntax.Parser) {
	for _, group := range outOfScope {
		for name := range strings.SplitSeq(group.statements, ",") {
			if words := strings.Fields(name); p.At(words...) {
				start := p.Here()
				p.Expect(words...)
				panic(syntax.Errorf(p.Since(start), "%s is not supported: %s", strings.TrimSpace(name), group.reason))
			}
		}
	}
}

func unsupported(span diag.Span, what string) *diag.Error {
	return syntax.Errorf(span, "%s is not supported", what)
}
