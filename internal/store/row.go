package store

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"sync"
	"unsafe"

	"github.com/klauspost/compress/zstd"

	"github.com/quadl/quadl/internal/forms"
)

// A payload is a sequence of little-endian 64-bit words:
//
//	k, n, e, stride, count         signed; the i-th numerator is that of c_j for j = stride·i
//	count+1 lengths                signed; a number's length in words, negated if it is negative
//	count+1 magnitudes             the denominator, then the numerators; top words are not 0
const (
	headerWords = 5
	maxRow      = 1_000_000_000 // SQLite's limit, in bytes
	maxPayload  = maxRow / 100 * 99
	maxWeight   = 1 << 20
	wordBytes   = bits.UintSize / 8
)

// Row is a system's coefficients in their stored form.
type Row struct {
	Entry
	frame []byte
}

// NewRow encodes, hashes and compresses coefficients.
func NewRow(c *forms.Coefficients) (Row, error) {
	key := Key{c.K, c.Family}
	if !key.valid() || len(c.Numerators) != c.Family.Unknowns(c.K) || c.Denominator.Sign() <= 0 {
		return Row{}, fmt.Errorf("the coefficients for %v do not have that system's shape", key)
	}
	payload := encodePayload(c)
	if len(payload) > maxPayload {
		return Row{}, fmt.Errorf("the coefficients for %v take %d bytes, too many for a row", key, len(payload))
	}
	encoder, err := sharedEncoder()
	if err != nil {
		return Row{}, err
	}
	entry := Entry{c.K, c.Family, int64(len(payload)), sha256.Sum256(payload)}
	return Row{entry, encoder.EncodeAll(payload, make([]byte, 0, encoder.MaxEncodedSize(len(payload))))}, nil
}

var encoding struct {
	once    sync.Once
	encoder *zstd.Encoder
	err     error
}

// sharedEncoder is at the lowest level: the digits are all but incompressible.
func sharedEncoder() (*zstd.Encoder, error) {
	encoding.once.Do(func() {
		encoding.encoder, encoding.err = zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest),
			zstd.WithEncoderCRC(false), zstd.WithSingleSegment(true), zstd.WithWindowSize(1<<17))
	})
	return encoding.encoder, encoding.err
}

func header(key Key) [headerWords]int64 {
	f := key.Family
	return [headerWords]int64{int64(key.K), int64(f.N), int64(f.E), int64(f.Column(1)), int64(f.Unknowns(key.K))}
}

func encodePayload(c *forms.Coefficients) []byte {
	numbers := append([]*big.Int{c.Denominator}, c.Numerators...)
	length := func(x *big.Int) int { return (x.BitLen() + 63) / 64 }
	words := headerWords + len(numbers)
	for _, x := range numbers {
		words += length(x)
	}
	payload := make([]byte, 0, 8*words)
	for _, field := range header(Key{c.K, c.Family}) {
		payload = binary.LittleEndian.AppendUint64(payload, uint64(field))
	}
	for _, x := range numbers {
		payload = binary.LittleEndian.AppendUint64(payload, uint64(x.Sign()*length(x)))
	}
	for _, x := range numbers {
		end := len(payload) + 8*length(x)
		for _, word := range x.Bits() {
			payload = binary.LittleEndian.AppendUint64(payload, uint64(word))[:len(payload)+wordBytes]
		}
		payload = payload[:end]
	}
	return payload
}

// Decode checks a row against its entry and returns its coefficients.
func (row Row) Decode() (*forms.Coefficients, error) {
	// Two copies of the size must agree before that much memory is taken.
	var frame zstd.Header
	if err := frame.Decode(row.frame); err != nil {
		return nil, fmt.Errorf("it holds no zstd frame: %w", err)
	}
	if row.Bytes <= 0 || row.Bytes > maxPayload || row.Bytes%8 != 0 ||
		!frame.HasFCS || frame.FrameContentSize != uint64(row.Bytes) {
		return nil, errors.New("its frame does not have the recorded size")
	}
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true),
		zstd.WithDecoderMaxMemory(maxPayload), zstd.WithDecodeAllCapLimit(true))
	if err != nil {
		return nil, err
	}
	defer decoder.Close()

	// The frame is decompressed straight into the words that the numbers will keep.
	words := make([]big.Word, row.Bytes/wordBytes)
	payload := bytesOf(words)
	out, err := decoder.DecodeAll(row.frame, payload[:0])
	if err != nil {
		return nil, fmt.Errorf("its frame does not decompress: %w", err)
	}
	if len(out) != len(payload) || sha256.Sum256(out) != row.SHA256 {
		return nil, errors.New("its SHA-256 is not the recorded one")
	}
	if &out[0] != &payload[0] {
		copy(payload, out)
	}
	return decodePayload(row.Key(), words)
}

func bytesOf(words []big.Word) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*wordBytes)
}

// decodePayload takes over words, whose memory holds a payload. It accepts only what
// encodePayload writes, so equal coefficients have equal hashes.
func decodePayload(key Key, words []big.Word) (*forms.Coefficients, error) {
	payload := bytesOf(words)
	total := int64(len(payload) / 8)
	field := func(i int64) int64 { return int64(binary.LittleEndian.Uint64(payload[8*i:])) }
	want := header(key)
	count := want[headerWords-1]
	next := headerWords + count + 1
	if !key.valid() || total < next {
		return nil, errors.New("it is too short for this system")
	}
	for i := range want {
		if field(int64(i)) != want[i] {
			return nil, fmt.Errorf("it holds another system, (k, n, e) = (%d, %d, %d) with %d numbers",
				field(0), field(1), field(2), field(4))
		}
	}
	values := make([]big.Int, count+1)
	numbers := make([]*big.Int, count+1)
	for i := range numbers {
		signed := field(headerWords + int64(i))
		length := max(signed, -signed)
		if length < 0 || length > total-next || length > 0 && field(next+length-1) == 0 {
			return nil, errors.New("a number in it has the wrong length")
		}
		from, to := next*8/wordBytes, (next+length)*8/wordBytes
		numbers[i] = values[i].SetBits(fromLittleEndian(words[from:to:to]))
		if signed < 0 {
			numbers[i].Neg(numbers[i])
		}
		next += length
	}
	if next != total || numbers[0].Sign() <= 0 {
		return nil, errors.New("it has bytes to spare or no positive denominator")
	}
	return &forms.Coefficients{K: key.K, Family: key.Family, Denominator: numbers[0], Numerators: numbers[1:]}, nil
}

func fromLittleEndian(words []big.Word) []big.Word {
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		for i, word := range words {
			words[i] = big.Word(bits.ReverseBytes(uint(word)))
		}
	}
	return words
}
