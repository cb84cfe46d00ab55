package interp

import "github.com/pathvm/pathvm/runtime/value"

// accumulator returns the value of one for the path at the cursor, or for the path before its last step.
func (s *search) accumulator(index int32, before bool) value.Value {
	if f := s.top; s.at == s.size && f.batch != nil { // a path of a state search is on trial
		i := f.tried()
		if f.batch.stepped && !before {
			return s.columns[index].at(i)
		}
		return s.states.valueOf(index, f.batch.origins[i])
	}
	at := s.at
	if before {
		at = s.tree[at].parent
	}
	return s.values[int(at)*s.Accumulators+int(index)]
}

// setAccumulator gives one a value for the path at the cursor.
func (s *search) setAccumulator(index int32, v value.Value) {
	end := int(s.at+1) * s.Accumulators
	reserve(s.m, &s.values, end-len(s.values))
	s.values = s.values[:end]
	s.values[end-s.Accumulators+int(index)] = v
}
