// tcim._core: the library in the plainest Python terms. The package around it adds the conveniences.
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "python/binding/binding.hpp"
#include "session.hpp"

namespace tcim::python {
namespace {

using Path = std::filesystem::path;

template <class T>
using Array = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> span_of(const Array<T>& array) {
  return {array.data(), array.size()};
}

nb::object object_of(const Json& value) {
  if (value.is_object()) {
    nb::dict members;
    for (const auto& [name, member] : value.items()) members[name.c_str()] = object_of(member);
    return members;
  }
  if (value.is_array()) {
    nb::list entries;
    for (const Json& entry : value) entries.append(object_of(entry));
    return entries;
  }
  if (value.is_string()) return to_python(value.get_ref<const std::string&>());
  if (value.is_boolean()) return nb::cast(value.get<bool>());
  if (value.is_number_integer()) return nb::cast(value.get<std::uint64_t>());
  return value.is_null() || !std::isfinite(value.get<double>()) ? nb::none() : nb::cast(value.get<double>());
}

// The text, the JSON, the fields outside `run`, and an evaluation's rows of nodes and of times.
nb::tuple to_tuple(const CommandResult& result) {
  const Document& document = result.document;
  const nb::object fields = object_of(document.json);
  for (const auto& [name, nodes] : document.lists)
    fields["parameters"][to_python(name)] = document.labels.of(nodes.members());
  nb::list nodes;
  for (const auto& [label, ours, rival, gain] : result.evaluation.adoption)
    nodes.append(nb::make_tuple(label, ours, rival, gain));
  nb::list moments;
  for (const auto [time, ours, rival, before] : result.evaluation.timeline)
    moments.append(nb::make_tuple(time, ours, rival, before));
  return nb::make_tuple(to_python(result.report.text), to_python(result.report.json), fields, nodes, moments);
}

void raise_in_python(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const char* const kind = dynamic_cast<const InputError*>(&error) != nullptr  ? "InputError"
                             : dynamic_cast<const Stopped*>(&error) != nullptr   ? "Stopped"
                             : dynamic_cast<const Cancelled*>(&error) != nullptr ? "Cancelled"
                                                                                 : "RunError";
    const nb::object type = nb::module_::import_("tcim._errors").attr(kind);
    PyErr_SetObject(type.ptr(), to_python(error.spelled(as_keyword)).ptr());
  }
}

// The session ends with this call, so the graph keeps none of its callbacks.
template <class Make>
Graph made(Context context, nb::handle listener, const Make& make) {
  Session session(listener);
  context.callbacks = session.callbacks();
  return session.run(context, [&] { return make(context).with_callbacks({}); });
}

template <class Work>
auto on(const Graph& graph, nb::handle listener, const Work& work) {
  Session session(listener);
  return session.run(GraphState::of(graph).context,
                     [&] { return work(graph.with_callbacks(session.callbacks())); });
}

void add_ranks(nb::module_& module) {
  nb::class_<Context>(module, "Context").def(nb::init<>());
  module.attr("version") = TCIM_VERSION;
  module.def("mpi_library", mpi_version);
  module.def("mpi_is_running", mpi_is_running);
  module.def("context_on", context_on_handle, nb::call_guard<nb::gil_scoped_release>());
  // Any collective frees the shared memory that all ranks have released.
  module.def(
      "free_released", [](const Context& context) { on_all_ranks(context, [] {}); },
      nb::call_guard<nb::gil_scoped_release>());
  module.def("keep_forever", [](nb::handle object) { object.inc_ref(); });
}

void add_makers(nb::module_& module) {
  module.def("read", [](const Context& context, nb::handle listener, const nb::dict& given,
                        const Path& file) {
    return made(context, listener, [&, options = arguments_from("read", given).reading](const Context& own) {
      return Graph::read(file, options, own);
    });
  });
  module.def("generate", [](const Context& context, nb::handle listener, const nb::dict& given) {
    return made(context, listener,
                [options = arguments_from("generate", given).generating](const Context& own) {
                  return Graph::generate(options, own);
                });
  });
  module.def("from_arrays", [](const Context& context, nb::handle listener, const nb::dict& given,
                               const Array<std::uint64_t>& sources, const Array<std::uint64_t>& targets,
                               const Array<double>& probabilities, const std::vector<std::string>& labels,
                               const Array<double>& lengths, const Array<double>& values) {
    const EdgeArrays arrays{span_of(sources), span_of(targets), span_of(probabilities),
                            labels,           span_of(lengths), span_of(values)};
    return made(context, listener, [&, options = arguments_from("read", given).reading](const Context& own) {
      return Graph::from_arrays(arrays, options, own);
    });
  });
}

GivenContender contender_of(nb::handle name, nb::handle what) {
  GivenContender one{{nb::cast<std::string>(name)}};
  if (nb::isinstance<nb::str>(what)) {
    one.contender.algorithm = algorithm_named(nb::cast<std::string>(what));
  } else if (nb::isinstance<nb::list>(what)) {
    one.contender.seeds = nb::cast<std::vector<std::string>>(what);
  } else {
    one.file = nb::cast<Path>(what);
  }
  return one;
}

nb::tuple run(const Graph& graph, const std::string& name, nb::handle listener, const nb::dict& given) {
  Command command(name, FrontEnd::Python);
  give_keywords(command.options, given);
  // All ranks have the same `selections`: each is a name and its JSON.
  for (const nb::handle entry : given["selections"])
    command.earlier_results.push_back({nb::cast<std::string>(entry[0]), nb::cast<std::string>(entry[1])});
  for (const nb::handle entry : given["contenders"])
    command.contenders.push_back(contender_of(nb::object(entry[0]), nb::object(entry[1])));
  const CommandResult result = on(graph, listener, [&](const Graph& own) {
    const Context& context = GraphState::of(own).context;
    command.check(context, &own);
    CommandResult found = command.run(own);
    // A file that cannot be written is only a warning, since raising would lose the result.
    try {
      if (found.write_error) std::rethrow_exception(found.write_error);
    } catch (const Error& error) {
      context.callbacks.warn(error.spelled(as_keyword) + "; the result that is returned is whole");
    }
    return found;
  });
  if (result.learned) {
    return nb::make_tuple(to_python(result.report.text), to_python(result.report.json),
                          object_of(result.document.json), result.learned->with_callbacks({}));
  }
  return name == "sample" ? arrays_of(result.samples) : to_tuple(result);
}

void add_graph(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def("nodes", &Graph::nodes)
      .def("edges", &Graph::edges)
      .def("labels", &Graph::labels)
      .def("run", run)
      .def("edge_arrays", edge_arrays)
      .def("edges_among", edges_among)
      .def("describe",
           [](const Graph& graph, nb::handle listener) {
             return to_python(on(graph, listener, [](const Graph& own) { return own.describe(); }).json);
           })
      .def(
          "save",
          [](const Graph& graph, nb::handle listener, const Path& file,
             std::optional<std::uint64_t> partitions) {
            on(graph, listener, [&](const Graph& own) { return own.save(file, {partitions}); });
          },
          nb::arg(), nb::arg(), nb::arg().none());
}

}  // namespace
}  // namespace tcim::python

NB_MODULE(_core, module) {             // NOLINT(performance-unnecessary-value-param)
  nanobind::set_leak_warnings(false);  // What ranks share is kept to the end on purpose.
  nanobind::register_exception_translator(tcim::python::raise_in_python);
  module.attr("algorithms") =
      std::vector<std::string>(tcim::kAlgorithmNames.begin(), tcim::kAlgorithmNames.end());
  module.def("option_kinds", tcim::python::option_kinds);
  module.def("option_help", tcim::python::option_help);
  tcim::python::add_ranks(module);
  tcim::python::add_graph(module);
  tcim::python::add_tables(module);
  tcim::python::add_makers(module);
}
