package main

import (
	"database/sql"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pathvm/pathvm/internal/hosted/sqltest"
)

func TestWaitsForABusyDatabase(t *testing.T) {
	file := filepath.Join(t.TempDir(), "busy.db")
	writer, err := sql.Open("sqlite", file+"?_pragma=busy_timeout(10000)")
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	writer.SetMaxOpenConns(1)
	sqltest.Exec(t, writer, `CREATE TABLE n (id); BEGIN EXCLUSIVE; INSERT INTO n VALUES (7)`)
	reader, err := openDatabase(t.Context(), "sqlite:"+file)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()

	var id int
	read := make(chan error)
	go func() { read <- reader.QueryRowContext(t.Context(), `SELECT id FROM n`).Scan(&id) }()
	time.Sleep(200 * time.Millisecond)
	sqltest.Exec(t, writer, `COMMIT`)
	if err := <-read; err != nil || id != 7 {
		t.Errorf("got %d and %v", id, err)
	}
}

func TestPostgresURLWithAtInItsQuery(t *testing.T) {
	sqltest.Postgres(t, nil) // skips the test if there is no server
	address, err := url.Parse(os.Getenv("PATHVM_TEST_POSTGRES"))
	if err != nil {
		t.Fatal("PATHVM_TEST_POSTGRES is not a valid URL")
	}
	address.RawQuery = strings.TrimPrefix(address.RawQuery+"&application_name=me@corp", "&")
	db, err := openDatabase(t.Context(), address.String())
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	var name string
	if err := db.QueryRowContext(t.Context(), `SHOW application_name`).Scan(&name); err != nil || name != "me@corp" {
		t.Errorf("got %q and %v", name, err)
	}
}
