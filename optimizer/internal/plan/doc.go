// Package plan has the passes that choose how a query runs: where a search starts, by which index, with which
// driver and kernels. Each has a file, named after it. The code generator obeys what they write in the IR.
package plan
