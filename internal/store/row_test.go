package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/num/arith"
)

// plainPayload follows the documented format a byte at a time.
func plainPayload(c *forms.Coefficients) []byte {
	fields := []int64{int64(c.K), int64(c.Family.N), int64(c.Family.E), int64(c.Family.Column(1)), int64(len(c.Numerators))}
	var magnitudes []byte
	for _, x := range append([]*big.Int{c.Denominator}, c.Numerators...) {
		digits := x.Bytes()
		slices.Reverse(digits)
		for len(digits)%8 != 0 {
			digits = append(digits, 0)
		}
		fields, magnitudes = append(fields, int64(x.Sign()*len(digits)/8)), append(magnitudes, digits...)
	}
	payload, _ := binary.Append(nil, binary.LittleEndian, fields)
	return append(payload, magnitudes...)
}

func TestPayloadMatchesItsPlainTwin(t *testing.T) {
	for _, c := range sample(25) {
		row, err := NewRow(c)
		must(t, err)
		if want := plainPayload(c); row.Bytes != int64(len(want)) || row.SHA256 != sha256.Sum256(want) {
			t.Fatalf("the payload for %v differs", row.Key())
		}
	}
}

func TestDecodedNumbersAreIndependent(t *testing.T) {
	want := randomCoefficients(rand.New(rand.NewPCG(4, 4)), Key{30, forms.Family{N: 12}}, 100)
	row, err := NewRow(want)
	must(t, err)
	got, err := row.Decode()
	must(t, err)
	for i := range got.Numerators {
		got.Numerators[i].Lsh(got.Numerators[i], 130)
		want.Numerators[i].Lsh(want.Numerators[i], 130)
	}
	if !equal(got, want) {
		t.Error("a number grew into its neighbour")
	}
}

func TestNewRowRefusesTheWrongShape(t *testing.T) {
	one := big.NewInt(1)
	for _, c := range []forms.Coefficients{
		{K: 2, Family: forms.Family{N: 4}, Denominator: one, Numerators: []*big.Int{one, one}},
		{K: 2, Family: forms.Family{N: 4}, Denominator: new(big.Int), Numerators: []*big.Int{one}},
		{K: 3, Family: forms.Family{N: 4}, Denominator: one},
	} {
		if _, err := NewRow(&c); err == nil {
			t.Errorf("accepted %+v", c)
		}
	}
}

func fuzzSeeds() (all []*forms.Coefficients) {
	random := rand.New(rand.NewPCG(5, 5))
	for _, key := range []Key{{2, forms.Family{N: 4}}, {9, forms.Family{N: forms.T}}, {7, forms.Family{N: 2, E: -1}}} {
		all = append(all, randomCoefficients(random, key, 20))
	}
	return all
}

// FuzzPayload reaches past the hash: whatever is accepted must be the one encoding of its numbers.
func FuzzPayload(f *testing.F) {
	for _, c := range fuzzSeeds() {
		good := encodePayload(c)
		add := func(payload []byte) { f.Add(int16(c.K), int8(c.Family.N), int8(c.Family.E), payload) }
		add(good)
		add(nil)
		add(good[:len(good)-8])
		add(append(slices.Clone(good), make([]byte, 8)...))
		for word := range len(good) / 8 {
			for _, value := range []int64{0, -1, 1 << 61, -1 << 63} {
				bad := slices.Clone(good)
				binary.LittleEndian.PutUint64(bad[8*word:], uint64(value))
				add(bad)
			}
		}
	}
	f.Fuzz(func(t *testing.T, k int16, n, e int8, payload []byte) {
		payload = payload[:len(payload)&^7]
		words := make([]big.Word, len(payload)/wordBytes)
		copy(bytesOf(words), payload)
		c, err := decodePayload(Key{arith.Weight(k), forms.Family{N: forms.Level(n), E: int(e)}}, words)
		if err == nil && (c.Denominator.Sign() <= 0 || !bytes.Equal(plainPayload(c), payload)) {
			t.Errorf("accepted %x", payload)
		}
	})
}

// FuzzFrame changes a row's frame and size: it must fail or give the same numbers.
func FuzzFrame(f *testing.F) {
	want := fuzzSeeds()[1]
	good, err := NewRow(want)
	must(f, err)
	f.Add(good.Bytes, good.frame)
	f.Add(good.Bytes, []byte{})
	f.Add(int64(0), []byte{})
	f.Add(int64(-8), good.frame)
	f.Add(good.Bytes, good.frame[:len(good.frame)/2])
	f.Add(good.Bytes, slices.Concat(good.frame, good.frame))
	f.Add(int64(1<<36), []byte("\x28\xb5\x2f\xfd\xe0\x00\x00\x00\x00\x10\x00\x00\x00\x03\x00\x10\x00")) // claims 64 GiB
	f.Fuzz(func(t *testing.T, size int64, frame []byte) {
		row := Row{good.Entry, frame}
		row.Bytes = size
		if got, err := row.Decode(); err == nil && !equal(got, want) {
			t.Errorf("accepted %x", frame)
		}
	})
}
