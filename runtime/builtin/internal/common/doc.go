// Package common holds the functions that more than one dialect calls, a file for each subject.
// Where a dialect differs, its own package declares another function, often built on one of these.
package common
