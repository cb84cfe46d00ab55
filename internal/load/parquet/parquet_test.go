package parquet

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
)

// written returns a file that DuckDB wrote by testdata/write.sql.
func written(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name + ".parquet")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// expect compares the warnings and then the columns of a file, each on a line.
func expect(t *testing.T, data []byte, want string) {
	t.Helper()
	var got []string
	table, err := Read(t.Context(), bytes.NewReader(data), int64(len(data)), func(row int, message string) {
		got = append(got, fmt.Sprintf("row %d: %s", row, message))
	}, unlimited)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range table.Columns {
		line := c.Name
		for row := range table.Rows {
			if v := record.Cell(c, row); v.Kind().IsInstant() {
				line += " | <" + literal.Spell(v) + ">"
			} else {
				line += " | " + v.String()
			}
		}
		got = append(got, line)
	}
	if diff := cmp.Diff(strings.Split(want, "\n\t\t")[1:], got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func TestScalars(t *testing.T) {
	expect(t, written(t, "scalars"), `
		row 1: in column "huge", "18446744073709551615" is too large for a number, and is kept as text
		row 1: in column "bytes", bytes that are not text are written in hexadecimal
		id | 1 | 2
		name | "mill" | ""
		code | "007" | null
		open | true | null
		tiny | -5 | null
		unsigned | 4000000000 | null
		huge | "18446744073709551615" | 7
		single | 0.1 | null
		double | 2.5 | null
		price | 12.34 | null
		wide | -1234567890.5 | null
		whole | 12 | null
		uuid | "00112233-4455-6677-8899-aabbccddeeff" | null
		level | "low" | null
		bytes | "00ff" | null
		json | {a: [1]} | null`)
}

func TestTimes(t *testing.T) {
	expect(t, written(t, "times"), `
		id | 1 | 2
		day | <1969-12-31> | null
		clock | <10:30:05.250> | null
		zonedClock | <08:30Z> | null
		micros | <2024-01-31T10:30:00.000001> | null
		millis | <1960-01-31T10:30:00.500> | null
		nanos | <2024-01-31T10:30:00.000000001> | null
		zoned | <2024-07-01T08:30Z> | null
		span | duration(P1Y2M3DT1M30S) | null`)
}

func TestNested(t *testing.T) {
	expect(t, written(t, "nested"), `
		id | 1 | 2 | 3
		tags | ["a", null, "b"] | [] | null
		grid | [[1, 2], [], null, [3]] | [[]] | null
		place | {days: [date(2024-01-31)], x: 1.5} | {days: null, x: null} | null
		counts | {k: [1], l: null} | {} | null
		kinds | ["A", "B"] | ["A"] | null`)
}

func TestArraysOfFixedSize(t *testing.T) {
	expect(t, written(t, "arrays"), `
		id | 1 | 2 | 3
		pair | [1, 2] | null | [5, null]
		pairs | [[1, 2], null, [3, null]] | null | [null]`)
}

func TestFormsOfOtherWriters(t *testing.T) {
	type row struct {
		Bare  []int32          `parquet:"bare"`
		Spark deprecated.Int96 `parquet:"spark"`
		Exact int64            `parquet:"exact,decimal(2:18)"`
	}
	var file bytes.Buffer
	if err := parquet.Write(&file, []row{{[]int32{1, 2}, deprecated.Int96{1e9, 0, 2440589}, 123456789012345678}}); err != nil {
		t.Fatal(err)
	}
	expect(t, file.Bytes(), `
		row 1: in column "exact", a decimal has more digits than a float holds, and is rounded to 1234567890123456.8
		bare | [1, 2]
		spark | <1970-01-02T00:00:01>
		exact | 1234567890123456.8`)
}

func TestCutShortOrCancelled(t *testing.T) {
	data := written(t, "edges")
	if _, err := Read(t.Context(), bytes.NewReader(data), int64(len(data)-1), nil, unlimited); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, bytes.NewReader(data), int64(len(data)), nil, unlimited); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func unlimited(int64) error { return nil }
