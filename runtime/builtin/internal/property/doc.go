// Package property holds keys and values to what the catalog declares. nGQL converts as little as it can
// (Conform) and UQL as much (Fit), and each must respect what the other has declared.
package property
