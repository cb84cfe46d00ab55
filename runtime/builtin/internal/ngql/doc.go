// Package ngql holds the functions that only nGQL calls.
//
// To add one, declare it in the init of the file that has its subject. Then map nGQL's name
// to the declared one, in the table at the top of frontend/ngql/function.go.
package ngql
