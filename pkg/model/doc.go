// Package model loads and runs simpack models from Go.
//
//	m, err := model.Load("shop.yaml", model.Set("servers", 3))
//	if err != nil { ... }
//	defer m.Close()
//	result, err := m.Run(ctx)
//	fmt.Println(result.Values["desk.wait.mean"])
//
// A [Model] never changes, and any number of goroutines may run it at once. [Model.With] makes a
// variant with other params or settings. [Model.Start] gives a [Run] of any replication, which can be
// stepped and looked into. With the option [Record], a [Result] holds trajectories, and with [Plot] it
// can draw the model's figure; without them, neither costs anything.
//
// [Func] lets a model's expressions call Go, and a [Component] puts Go code, written against package
// sim, inside any state or part of the model.
package model
