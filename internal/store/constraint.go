package store

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// checkConstraints checks the touched elements, or all of them against a new constraint or after a bulk load.
func (tx *Tx) checkConstraints(touched [2][]uint32) error {
	for _, c := range tx.catalog.Constraints {
		if c.Rule == schema.Indexed {
			continue
		}
		ids := touched[c.Element]
		if tx.bulk || !slices.ContainsFunc(tx.before.catalog.Constraints, func(old schema.Constraint) bool { return sameDemand(old, c) }) {
			ids = make([]uint32, tx.limit(c.Element))
			for i := range ids {
				ids[i] = uint32(i)
			}
		}
		if err := tx.checkConstraint(c, ids); err != nil {
			return err
		}
	}
	return nil
}

func sameDemand(a, b schema.Constraint) bool {
	return a.Rule == b.Rule && a.Element == b.Element && a.Label == b.Label && slices.Equal(a.Properties, b.Properties)
}

func (tx *Tx) checkConstraint(c schema.Constraint, ids []uint32) error {
	label, names := tx.symbols.Lookup(c.Label), make([]Symbol, len(c.Properties))
	for i, name := range c.Properties {
		names[i] = tx.symbols.Lookup(name)
	}
	row := make([]value.Value, len(names))
	for _, id := range ids {
		if !tx.hasLabel(c.Element, id, label) {
			continue
		}
		for i, name := range names {
			row[i] = tx.Property(c.Element, id, name)
		}
		switch missing := slices.IndexFunc(row, value.Value.IsNull); {
		case missing >= 0 && c.Rule != schema.Unique:
			return diag.Failf(diag.ConstraintViolation, "constraint violated: every %v of %s must have the property %s",
				c.Element, c.Label, c.Properties[missing])
		case missing < 0 && c.Rule != schema.Present && tx.countEqual(c.Element, label, names, row) > 1:
			return diag.Failf(diag.ConstraintViolation, "uniqueness constraint violated: two %vs of %s have [%s] = %v",
				c.Element, c.Label, strings.Join(c.Properties, ", "), value.List(row))
		}
	}
	return nil
}

// countEqual counts the elements that have all the values in row; it may stop at 1.
func (tx *Tx) countEqual(element schema.Element, label Symbol, names []Symbol, row []value.Value) int {
	var ids []uint32
	for i, name := range names {
		if i == 0 {
			ids = tx.find(nil, element, label, name, row[i])
		} else if len(ids) > 1 {
			ids = slices.DeleteFunc(ids, func(id uint32) bool { return !value.Equivalent(tx.Property(element, id, name), row[i]) })
		}
	}
	return len(ids)
}
