package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// encode FORM FILE COPY writes a file in a form that a script cannot hold.
func encode(ts *testscript.TestScript, _ bool, args []string) {
	forms := map[string]func([]byte) ([]byte, error){
		"utf-8-bom":    unicode.UTF8BOM.NewEncoder().Bytes,
		"utf-16":       unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes,
		"windows-1252": charmap.Windows1252.NewEncoder().Bytes,
		"gzip":         compress,
	}
	data, err := forms[args[0]]([]byte(ts.ReadFile(args[1])))
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), data, 0o600))
}

func compress(data []byte) ([]byte, error) {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, err := w.Write(data)
	err = errors.Join(err, w.Close())
	return b.Bytes(), err
}
