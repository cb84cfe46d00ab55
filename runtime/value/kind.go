package value

// Kind is the type of a Value.
type Kind uint8

// The kinds of value.
const (
	NullKind Kind = iota
	EmptyKind
	BoolKind
	IntKind
	FloatKind
	StringKind
	ListKind
	MapKind
	NodeKind
	EdgeKind
	PathKind
	DateKind
	LocalTimeKind
	ZonedTimeKind
	LocalDateTimeKind
	ZonedDateTimeKind
	DurationKind
	kindCount
)

var kindNames = [kindCount]string{
	"null", "empty", "boolean", "integer", "float", "string", "list", "map", "node", "edge", "path",
	"date", "local time", "zoned time", "local datetime", "zoned datetime", "duration",
}

func (k Kind) String() string { return kindNames[k] }

// IsInstant reports whether k is a date, a time or both.
func (k Kind) IsInstant() bool { return Instants.Has(k) }

// Kinds is a set of kinds.
type Kinds uint32

// Common sets of kinds.
const (
	AnyKind  Kinds = 1<<kindCount - 1
	Numbers  Kinds = 1<<IntKind | 1<<FloatKind
	Instants Kinds = 1<<DateKind | 1<<LocalTimeKind | 1<<ZonedTimeKind | 1<<LocalDateTimeKind | 1<<ZonedDateTimeKind
)

// KindsOf returns the set of the given kinds.
func KindsOf(kinds ...Kind) Kinds {
	var set Kinds
	for _, k := range kinds {
		set |= 1 << k
	}
	return set
}

// Has reports whether k is in the set.
func (s Kinds) Has(k Kind) bool { return s&(1<<k) != 0 }

// Within reports whether every kind of s is in other.
func (s Kinds) Within(other Kinds) bool { return s&^other == 0 }
