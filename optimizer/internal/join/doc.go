// Package join plans how the patterns of consecutive clauses run together.
//
// A region is a run of scans, patterns, filters and lets that may run in any order. Its nodes are the vertices of
// a query graph, and its patterns the legs between them. A leg closes if both its ends are bound before it runs.
//
// The passes take chains apart into single edges and filters, order them by the cost model of package analysis,
// and then replace nested loops by something better where they can: an intersection of lists, a hash join,
// or a product of counts. Package rewrite afterwards fuses what is left, and pushes the filters back in.
package join
