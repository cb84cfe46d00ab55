package parquet

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/runtime/value"
)

const secondsPerDay = 24 * 60 * 60

// converter turns a stored value that is not null into a value of the graph.
type converter func(parquet.Value) value.Value

func logicalType(t parquet.Type) format.LogicalTypeValue {
	if logical := t.LogicalType(); logical != nil {
		return logical.Value
	}
	return nil
}

func (r *columnReader) converter(t parquet.Type) converter {
	switch logical := logicalType(t).(type) {
	case *format.NullType:
		return func(parquet.Value) value.Value { return value.Null }
	case *format.IntType:
		if !logical.IsSigned {
			return r.unsigned
		}
	case *format.DecimalType:
		return func(v parquet.Value) value.Value { return r.decimal(v, int(logical.Scale)) }
	case *format.Float16Type:
		return halfFloat
	case *format.DateType:
		return func(v parquet.Value) value.Value {
			return r.instant(value.DateKind, time.Unix(integer(v)*secondsPerDay, 0))
		}
	case *format.TimeType:
		return r.sinceEpoch(logical.Unit, logical.IsAdjustedToUTC, value.LocalTimeKind, value.ZonedTimeKind)
	case *format.TimestampType:
		return r.sinceEpoch(logical.Unit, logical.IsAdjustedToUTC, value.LocalDateTimeKind, value.ZonedDateTimeKind)
	case *format.UUIDType:
		return func(v parquet.Value) value.Value {
			b := v.ByteArray()
			return value.String(fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:]))
		}
	case *format.JsonType:
		return r.json
	}
	if converted := t.ConvertedType(); converted != nil && *converted == deprecated.Interval {
		return interval
	}
	return r.plain
}

// plain converts a value whose type says no more than how it is stored.
func (r *columnReader) plain(v parquet.Value) value.Value {
	switch v.Kind() {
	case parquet.Boolean:
		return value.Bool(v.Boolean())
	case parquet.Int32, parquet.Int64:
		return value.Int(integer(v))
	case parquet.Int96: // Spark's and Impala's timestamp: nanoseconds of the day, and a Julian day
		const julianEpoch = 2440588
		parts := v.Int96()
		return r.instant(value.LocalDateTimeKind, time.Unix((int64(parts[2])-julianEpoch)*secondsPerDay, int64(parts[1])<<32|int64(parts[0])))
	case parquet.Float:
		// Going through the digits keeps 0.1 from becoming 0.10000000149011612.
		f, _ := strconv.ParseFloat(strconv.FormatFloat(float64(v.Float()), 'g', -1, 32), 64)
		return value.Float(f)
	case parquet.Double:
		return value.Float(v.Double())
	}
	if !utf8.Valid(v.ByteArray()) {
		r.warn("bytes that are not text are written in hexadecimal")
		return value.String(hex.EncodeToString(v.ByteArray()))
	}
	return value.String(string(v.ByteArray()))
}

func integer(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func (r *columnReader) unsigned(v parquet.Value) value.Value {
	switch {
	case v.Kind() == parquet.Int32:
		return value.Int(int64(v.Uint32()))
	case v.Uint64() > math.MaxInt64:
		return r.tooLarge(strconv.FormatUint(v.Uint64(), 10))
	}
	return value.Int(v.Int64())
}

func (r *columnReader) tooLarge(number string) value.Value {
	r.warn(literal.Quote(number) + " is too large for a number, and is kept as text")
	return value.String(number)
}

// decimal returns an integer if the scale is 0, and otherwise the nearest float.
func (r *columnReader) decimal(v parquet.Value, scale int) value.Value {
	unscaled := new(big.Int)
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		unscaled.SetInt64(integer(v))
	} else if b := v.ByteArray(); unscaled.SetBytes(b).Sign() > 0 && b[0] >= 0x80 { // in two's complement
		unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
	}
	digits := unscaled.String()
	if scale == 0 {
		if !unscaled.IsInt64() {
			return r.tooLarge(digits)
		}
		return value.Int(unscaled.Int64())
	}
	f, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(-scale), 64)
	if significant(digits) != significant(strconv.FormatFloat(f, 'e', -1, 64)) {
		r.warn("a decimal has more digits than a float holds, and is rounded to " + value.FormatFloat(f))
	}
	return value.Float(f)
}

// significant counts the digits of a number up to the last that is not zero, leaving out any exponent.
func significant(number string) (count int) {
	seen := 0
	for _, c := range number {
		if c == 'e' {
			break
		} else if c >= '0' {
			if seen++; c != '0' {
				count = seen
			}
		}
	}
	return count
}

func halfFloat(v parquet.Value) value.Value {
	bits := binary.LittleEndian.Uint16(v.ByteArray())
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	f := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		f = math.Ldexp(fraction, -24)
	case exponent == 0x1f && fraction == 0:
		f = math.Inf(1)
	case exponent == 0x1f:
		f = math.NaN()
	}
	if bits>>15 == 1 {
		f = -f
	}
	return value.Float(f)
}

func (r *columnReader) sinceEpoch(unit format.TimeUnit, inUTC bool, kind, zonedKind value.Kind) converter {
	if inUTC {
		kind = zonedKind
	}
	at := func(nanos int64) time.Time { return time.Unix(0, nanos) }
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		at = time.UnixMilli
	case *format.MicroSeconds:
		at = time.UnixMicro
	}
	return func(v parquet.Value) value.Value { return r.instant(kind, at(integer(v))) }
}

func (r *columnReader) instant(kind value.Kind, t time.Time) value.Value {
	v := value.Instant(kind, t.UTC())
	if year := t.UTC().Year(); year < -9999 || year > 9999 {
		r.warn(v.ISO() + " is read as it is stored, but may stand for infinity")
	}
	return v
}

func (r *columnReader) json(v parquet.Value) value.Value {
	if decoded, ok := literal.DecodeJSON(string(v.ByteArray()), func(number string) { r.tooLarge(number) }); ok {
		return decoded
	}
	r.warn("a value that is not JSON is kept as text")
	return r.plain(v)
}

func interval(v parquet.Value) value.Value {
	part := func(i int) int64 { return int64(binary.LittleEndian.Uint32(v.ByteArray()[4*i:])) }
	return value.Duration(value.Period{Months: part(0), Days: part(1), Nanos: part(2) * int64(time.Millisecond)})
}
