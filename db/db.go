// Package db embeds the one definition of the coefficient database's schema.
package db

import _ "embed"

// Schema is the SQL that creates an empty database.
//
//go:embed schema.sql
var Schema string
