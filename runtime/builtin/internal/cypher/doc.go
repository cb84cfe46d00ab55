// Package cypher holds the functions that only Cypher calls, APOC's and MAGE's among them.
//
// To add one, declare it in the init of the file that has its subject. Then list its name in
// frontend/cypher/functions.go.
package cypher
