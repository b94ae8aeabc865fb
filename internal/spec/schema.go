package spec

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

// An object is a piece of JSON Schema.
type object = map[string]any

// definitions holds the schema of each record, so that it is written once and may refer to itself.
type definitions map[string]object

// Schema gives a JSON Schema (draft 7, which editors know best) for model files.
func Schema() []byte {
	defs := definitions{}
	root := object{
		"$schema":     "http://json-schema.org/draft-07/schema#",
		"title":       "simpack model",
		"type":        "object",
		"allOf":       []object{newModel().schema(defs)},
		"definitions": defs,
	}
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(root) // maps, slices and strings always encode
	return []byte(out.String())
}

// define gives a reference to a definition, which it builds on first use.
func (d definitions) define(what string, build func() object) object {
	_, noun, _ := strings.Cut(what, " ")
	id := strings.ToLower(strings.ReplaceAll(noun, " ", "-"))
	if _, known := d[id]; !known {
		d[id] = nil // it may be met again while it is built
		d[id] = build()
	}
	return object{"$ref": "#/definitions/" + id}
}

func (leaf) schema(definitions) object {
	return object{"type": []string{"string", "number", "boolean"}}
}

func (c choice) schema(definitions) object {
	var words []any
	var calls []string
	for _, word := range c {
		switch function, isCall := strings.CutSuffix(word, "(e)"); {
		case isCall:
			calls = append(calls, regexp.QuoteMeta(function))
		case word == "true":
			words = append(words, true, word, "yes", "on")
		case word == "false":
			words = append(words, false, word, "no", "off")
		default:
			words = append(words, word)
		}
	}
	if len(calls) == 0 {
		return object{"enum": words}
	}
	call := object{"type": "string", "pattern": `^(` + strings.Join(calls, "|") + `)\s*\(`}
	if len(words) == 0 {
		return call
	}
	return object{"anyOf": []object{{"enum": words}, call}}
}

func (l list) schema(d definitions) object {
	item := l.item.schema(d)
	s := object{"type": orNull("array", l), "items": item}
	if l.least > 0 {
		s["minItems"] = l.least
	}
	if l.most > 0 {
		s["maxItems"] = l.most
	}
	if l.bare {
		return object{"anyOf": []object{s, item}}
	}
	return s
}

func (m named) schema(d definitions) object {
	s := object{"type": orNull("object", m), "additionalProperties": m.value.schema(d)}
	if m.nonEmpty {
		s["minProperties"] = 1
	}
	return s
}

func (e either) schema(d definitions) object {
	var forms []object
	for _, s := range e {
		forms = append(forms, s.schema(d))
	}
	return object{"anyOf": forms}
}

func (r *record) schema(d definitions) object {
	return d.define(r.what, func() object {
		properties := object{}
		for _, k := range r.keys {
			property := k.shape.schema(d)
			if property["$ref"] != nil {
				property = object{"allOf": []object{property}} // draft 7 ignores what stands beside a $ref
			}
			property["description"] = k.about
			properties[k.name] = property
		}
		s := object{"type": "object", "properties": properties, "additionalProperties": false}
		if len(r.wanted()) == 0 {
			s["type"] = orNull("object", r)
		}
		if len(r.required) > 0 {
			s["required"] = r.required
		}
		if dependencies := r.dependencies(); len(dependencies) > 0 {
			s["dependencies"] = dependencies
		}
		var groups []object
		for _, group := range r.exactlyOne {
			groups = append(groups, object{"oneOf": eachRequired(group)})
		}
		if len(groups) > 0 {
			s["allOf"] = groups
		}
		return s
	})
}

// dependencies says, for each key, which others it needs or excludes.
func (r *record) dependencies() object {
	all := object{}
	for _, k := range r.keys {
		rule := object{}
		if needed := r.needs[k.name]; needed != "" {
			rule["required"] = []string{needed}
		}
		var rivals []string
		for _, group := range r.atMostOne {
			if i := slices.Index(group, k.name); i >= 0 {
				rivals = append(rivals, group[i+1:]...)
			}
		}
		if len(rivals) > 0 {
			rule["not"] = object{"anyOf": eachRequired(rivals)}
		}
		if len(rule) > 0 {
			all[k.name] = rule
		}
	}
	return all
}

func (t *typed) schema(d definitions) object {
	return d.define("a "+t.noun, func() object {
		var cases []object
		for _, name := range t.types {
			test := object{"properties": object{"type": object{"const": name}}}
			if name != t.fallback {
				test["type"], test["required"] = "object", []string{"type"}
			}
			cases = append(cases, object{"if": test, "then": t.records[name].schema(d)})
		}
		kind := object{"enum": t.types, "description": "The kind of " + t.noun + "."}
		s := object{"type": orNull("object", t), "properties": object{"type": kind}, "allOf": cases}
		if t.fallback == "" {
			s["type"], s["required"] = "object", []string{"type"}
		}
		return s
	})
}

func orNull(jsonType string, s shape) any {
	if s.takes(Null) {
		return []string{jsonType, "null"}
	}
	return jsonType
}

func eachRequired(names []string) []object {
	var each []object
	for _, name := range names {
		each = append(each, object{"required": []string{name}})
	}
	return each
}
