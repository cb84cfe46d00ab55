package ngql

import (
	endian "encoding/binary"
	"math"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// murmurHash is std::hash of GNU's C++ library, on which stored integer keys depend.
func init() {
	fn.Register(fn.Declare("murmurHash", func(env *fn.Env, args []value.Value) (value.Value, error) {
		v := args[0]
		if v.Kind() == value.NodeKind {
			v = env.Key(v)
		}
		switch v.Kind() {
		case value.NullKind:
			return value.Int(-1), nil
		case value.EmptyKind:
			return value.Int(0), nil
		case value.BoolKind:
			return fn.BoolToInt(v), nil
		case value.IntKind:
			return v, nil
		case value.FloatKind:
			if v.Float() == 0 {
				return value.Int(0), nil
			}
			return value.Int(murmur64A(string(endian.LittleEndian.AppendUint64(nil, math.Float64bits(v.Float()))))), nil
		case value.StringKind:
			return value.Int(murmur64A(v.Str())), env.Visit(v)
		}
		return value.Null, fn.WrongKind("hash", kinds.Bool|kinds.Number|kinds.String|kinds.Node, v)
	}, kinds.Unknown|kinds.Bool|kinds.Number|kinds.String|kinds.Node).Gives(kinds.Int).With(fn.Safe | fn.ReadsGraph))
}

// murmur64A is Austin Appleby's MurmurHash64A.
func murmur64A(data string) int64 {
	const seed, multiplier, shift = 0xc70f6907, 0xc6a4a7935bd1e995, 47
	word := func(part string) uint64 {
		var padded [8]byte
		copy(padded[:], part)
		return endian.LittleEndian.Uint64(padded[:])
	}
	h := seed ^ uint64(len(data))*multiplier
	for ; len(data) >= 8; data = data[8:] {
		k := word(data) * multiplier
		h = (h ^ (k^k>>shift)*multiplier) * multiplier
	}
	if data != "" {
		h = (h ^ word(data)) * multiplier
	}
	h = (h ^ h>>shift) * multiplier
	return int64(h ^ h>>shift)
}
