// Package uql holds the functions that only UQL calls.
//
// To add one, declare it in the init of the file that has its subject. Then map UQL's name
// to the declared one, in the table at the top of frontend/uql/functions.go.
package uql
