package store

import (
	"maps"
	"math/big"
	"path/filepath"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/forms"
)

// formatOne is a database of format 1, with frames made by another implementation of zstd.
// Every later release must read it: never edit it.
const formatOne = `
PRAGMA application_id = 1364542540;
PRAGMA user_version = 1;
CREATE TABLE coefficients (k INTEGER NOT NULL, n INTEGER NOT NULL, e INTEGER NOT NULL,
	size INTEGER NOT NULL, sha256 BLOB NOT NULL, frame BLOB NOT NULL, PRIMARY KEY (k, n, e));
CREATE INDEX catalog ON coefficients (k, n, e, size, sha256);
CREATE TABLE requested (k INTEGER NOT NULL, n INTEGER NOT NULL, e INTEGER NOT NULL,
	here INTEGER NOT NULL, PRIMARY KEY (k, n, e)) WITHOUT ROWID;
INSERT INTO requested VALUES (9, 0, 0, 1), (2, 4, 0, 0);
INSERT INTO coefficients VALUES (7, 2, -1, 88, x'08445178ff8aea0c9cb71fdd736cdabca597df7dad93120eb12cd5a657ffab5f', unhex(
	'28b52ffd20582501003203060de0690c015c98010060e1903b057ff9d37fea0fabfffe1103006e773bfb9d8125'));
INSERT INTO coefficients VALUES (9, 0, 0, 88, x'05cbc33bbb57ca8814160d5fb1cacb73f3ca10e319092d91d3f8f9a10f9f1642', unhex(
	'28b52ffd24583d010042c20610e0690dc040a034220444af40f741ca143f08bfb86f6414facf0a03006e276676470158a63aa388'));
INSERT INTO coefficients VALUES (16, 8, 0, 168, x'd5f029ff1916c9450cf8fdecae40e8d7d7c6a24eba173c11e45f7084dd00a4e1', unhex(
	'28b52ffd20a8a5020084031000080001050201c4f7d00444bc4033d5553ce16380d8e69d2374baeb4c838ab2ceb0378d05507975a60ef6' ||
	'fef7ff080f57fd8ce39fda620b20f02ed103339f7d3ecc7cc83c2d353b6fd8d0a5d92d3156b0'));
`

func TestFormatOneIsPinned(t *testing.T) {
	path := filepath.Join(t.TempDir(), "one.db")
	execute(t, path, formatOne)
	db := open(t, path)
	for key, want := range map[Key][]string{ // the denominator, then the numerators
		{7, forms.Family{N: 2, E: -1}}:      {"183", "-254", "-150"},
		{9, forms.Family{N: forms.T, E: 0}}: {"4973535", "-43867", "-36000"},
		{16, forms.Family{N: 8}}: {
			"80803780",
			"11287190570567848737860",
			"6141305049112474212480",
			"1476139563071191550595",
			"166018443721356768633",
			"7123181560311666447",
		},
	} {
		c, err := db.Read(key.K, key.Family)
		must(t, err)
		got := append([]*big.Int{c.Denominator}, c.Numerators...)
		if !slices.EqualFunc(got, want, func(x *big.Int, text string) bool { return x.String() == text }) {
			t.Errorf("%v reads as %v", key, got)
		}
		entries, err := db.Entries(key.K)
		must(t, err)
		row, err := NewRow(c)
		must(t, err)
		if !slices.Equal(entries, []Entry{row.Entry}) {
			t.Errorf("%v is now written with another size or hash", key)
		}
	}
	requests, err := db.Requests()
	must(t, err)
	if db.Version() != 1 || !maps.Equal(requests, Requests{{9, forms.Family{N: forms.T}}: true, {2, forms.Family{N: 4}}: false}) {
		t.Errorf("version %d, requests %v", db.Version(), requests)
	}
}
