package syntax

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
)

// Tree prints a syntax tree as indented text, leaving out positions and empty fields.
func Tree(root any) string {
	var out strings.Builder
	printNode(&out, reflect.ValueOf(root), "", 0)
	return out.String()
}

func printNode(out *strings.Builder, node reflect.Value, label string, depth int) {
	for node.Kind() == reflect.Pointer || node.Kind() == reflect.Interface {
		node = node.Elem()
	}
	if !node.IsValid() {
		return
	}
	if node.Kind() == reflect.Slice && node.Type().Elem().Kind() != reflect.Slice && label != "" {
		for i := range node.Len() {
			printNode(out, node.Index(i), label, depth)
		}
		return
	}
	out.WriteString(strings.Repeat("  ", min(depth, DefaultNesting)) + label)
	switch node.Kind() {
	case reflect.Slice:
		out.WriteString("list\n")
		for i := range node.Len() {
			printNode(out, node.Index(i), "", depth+1)
		}
	case reflect.Struct:
		out.WriteString(node.Type().Name())
		printFields(out, node, depth+1)
	default:
		out.WriteString(scalar(node) + "\n")
	}
}

// printFields puts the scalars of a struct on its line, and the rest below it.
func printFields(out *strings.Builder, node reflect.Value, depth int) {
	var children []reflect.StructField
	for _, field := range reflect.VisibleFields(node.Type()) {
		v, err := node.FieldByIndexErr(field.Index)
		owner := node.Type().FieldByIndex(field.Index[:max(1, len(field.Index)-1)]).Type
		if err != nil || field.Anonymous || owner == reflect.TypeFor[diag.Span]() || v.IsZero() && field.Name != "Value" {
			continue
		}
		if v.Kind() <= reflect.Float64 || v.Kind() == reflect.String {
			fmt.Fprintf(out, " %s=%s", field.Name, scalar(v))
		} else {
			children = append(children, field)
		}
	}
	out.WriteByte('\n')
	for _, field := range children {
		printNode(out, node.FieldByIndex(field.Index), field.Name+": ", depth)
	}
}

func scalar(v reflect.Value) string {
	if v.Kind() == reflect.String {
		return fmt.Sprintf("%q", v)
	}
	return fmt.Sprint(v)
}
