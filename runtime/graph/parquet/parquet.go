// Package parquet lets Graph.Load read Parquet files. Import it for that effect alone:
//
//	import _ "github.com/pathvm/pathvm/runtime/graph/parquet"
//
// A program that does not import it compiles none of Parquet's libraries.
package parquet

import (
	"github.com/pathvm/pathvm/internal/load"
	"github.com/pathvm/pathvm/internal/load/parquet"
)

func init() { load.ReadParquet = parquet.Read }
