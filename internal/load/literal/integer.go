package literal

import (
	"encoding/binary"
	"math/bits"
)

// safeDigits is the most digits that cannot overflow an int64.
const safeDigits = 18

// LeadingInteger reads the integer at the start of text, and returns its length.
// The length is 0 unless the integer prints back the same: no 007, +7 or -0.
func LeadingInteger(text []byte) (n int64, length int) {
	start := 0
	if len(text) > 0 && text[0] == '-' {
		start = 1
	}
	var magnitude uint64
	end := start
	if len(text) >= start+8 {
		magnitude, length = leadingDigits(binary.LittleEndian.Uint64(text[start:]))
		end += length
	}
	for ; end < len(text) && text[end]-'0' < 10; end++ {
		magnitude = magnitude*10 + uint64(text[end]-'0')
	}
	switch digits := end - start; {
	case digits == 0, text[start] == '0' && end > 1:
		return 0, 0
	case digits > safeDigits && (digits > safeDigits+1 || magnitude > 1<<63-1+uint64(start)):
		return 0, 0
	case start == 1:
		return -int64(magnitude), end
	}
	return int64(magnitude), end
}

// leadingDigits reads up to eight digits from the low bytes of a word, with no
// branch on their count, which a processor cannot predict.
func leadingDigits(word uint64) (n uint64, count int) {
	word ^= 0x3030303030303030 // a digit becomes its value
	count = bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) / 8
	word <<= uint(64 - 8*count)
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	return (word*10000 + word>>32) & 0xffffffff, count
}
