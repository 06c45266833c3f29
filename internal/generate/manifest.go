package generate

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/store"
)

// Manifest lists the size and hash that rows are known to have.
type Manifest struct {
	path string
	rows rowSet
}

const manifestHeader = "# k\tN\te\tbytes\tsha256\n"

// NewManifest lists the given systems as a database holds them. Each must be there and sound.
func (g Generator) NewManifest(path string, keys []store.Key) (*Manifest, error) {
	db, err := store.Open(path)
	if err != nil {
		return nil, err
	}
	defer db.Close()
	rows, err := g.soundRows(db, keys)
	if err != nil {
		return nil, err
	}
	if gaps := gapsIn(requestsFor(keys, true), rows.has); len(gaps) > 0 {
		return nil, fault.Check("%s has no sound row for %s: %s; add them with gencoeffs, or choose fewer systems",
			path, Count(len(gaps), "system"), ListKeys(gaps))
	}
	return &Manifest{path, rows}, nil
}

// Text is the manifest as tab-separated lines, by k, N and e.
func (m *Manifest) Text() []byte {
	text := []byte(manifestHeader)
	for _, key := range m.rows.keys() {
		text = fmt.Appendf(text, "%d\t%v\t%d\t%d\t%x\n", key.K, key.Family.N, key.Family.E, m.rows[key].Bytes, m.rows[key].SHA256)
	}
	return text
}

// Save replaces the file at path in one step, unless it is something other than a manifest.
func (m *Manifest) Save(path string) error {
	if info, err := os.Stat(path); err == nil && (info.Size() > 0 || !info.Mode().IsRegular()) {
		if _, err := ReadManifest(path); err != nil {
			return fault.Input("%s exists and is not a manifest; delete it or choose another name", path)
		}
	}
	return m.write(fmt.Sprintf("%s.%d.new", path, os.Getpid()), path)
}

// write makes the file under a name that no other run is using, and renames it.
func (m *Manifest) write(fresh, path string) error {
	defer os.Remove(fresh)
	if err := os.WriteFile(fresh, m.Text(), 0o666); err != nil {
		return writeFailure(err)
	}
	return replace(fresh, path)
}

// ReadManifest reads what Save wrote.
func ReadManifest(path string) (*Manifest, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("the manifest %s is not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the manifest: %w; gencoeffs manifest writes one", err)
	}
	defer file.Close()
	m := &Manifest{path, rowSet{}}
	lines := bufio.NewScanner(file)
	for number := 1; lines.Scan(); number++ {
		if line := bytes.TrimSpace(lines.Bytes()); len(line) == 0 || line[0] == '#' {
			continue
		}
		entry, ok := parseManifestLine(lines.Text())
		if !ok || m.rows.has(entry.Key()) {
			return nil, fmt.Errorf("line %d of the manifest %s is not the k, N, e, size and SHA-256 of a new system", number, path)
		}
		m.rows[entry.Key()] = entry
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("cannot read the manifest %s: %w", path, err)
	}
	return m, nil
}

func parseManifestLine(line string) (entry store.Entry, ok bool) {
	fields := strings.Fields(line)
	if len(fields) != 5 {
		return entry, false
	}
	k, errK := strconv.ParseInt(fields[0], 10, 32)
	families, errFamily := ParseFamilies(fields[1] + "," + fields[2])
	size, errSize := strconv.ParseInt(fields[3], 10, 64)
	hash, errHash := hex.DecodeString(fields[4])
	if errors.Join(errK, errFamily, errSize, errHash) != nil || len(hash) != len(entry.SHA256) {
		return entry, false
	}
	entry = store.Entry{K: arith.Weight(k), Family: families[0], Bytes: size}
	copy(entry.SHA256[:], hash)
	return entry, entry.Family.Exists(entry.K)
}

// compare finds the rows that differ from the manifest, and the release rows that it omits.
func (m *Manifest) compare(rows rowSet) error {
	var problems []error
	var changed, unlisted []store.Key
	for _, key := range rows.keys() {
		switch {
		case m.rows.has(key) && m.rows[key] != rows[key]:
			changed = append(changed, key)
		case !m.rows.has(key) && Release.includes(key):
			unlisted = append(unlisted, key)
		}
	}
	if len(changed) > 0 {
		problems = append(problems, fault.Check("the hash differs from that in %s for %s: %s",
			m.path, Count(len(changed), "row"), ListKeys(changed)))
	}
	if len(unlisted) > 0 {
		problems = append(problems, fault.Check("%s does not list %s: %s",
			m.path, Count(len(unlisted), "release row"), ListKeys(unlisted)))
	}
	return errors.Join(problems...)
}
