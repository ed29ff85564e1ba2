// tcim._core: include/tcim/ in the plainest Python terms. The manners are in the package around it.
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <array>

#include "options.hpp"
#include "session.hpp"
#include "tcim/launch.hpp"
#include "tcim/mpi.hpp"

namespace tcim::python {
namespace {

using Path = std::filesystem::path;

template <class T>
using Array = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> span_of(const Array<T>& array) {
  return {array.data(), array.size()};
}

nb::tuple to_tuple(const Report& report) {
  return nb::make_tuple(to_python(report.text), to_python(report.json));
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
  return session.run([&] { return make(context).with_callbacks({}); });
}

template <class Work>
auto on(const Graph& graph, nb::handle listener, const Work& work, std::optional<double> time_limit = {}) {
  Session session(listener, time_limit);
  return session.run([&] { return work(graph.with_callbacks(session.callbacks())); });
}

void add_ranks(nb::module_& module) {
  nb::class_<Context>(module, "Context").def(nb::init<>());
  module.def("build_description", build_description);
  module.def("mpi_library", [] {
    std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
    int length = 0;
    MPI_Get_library_version(text.data(), &length);
    return to_python(text.data());
  });
  module.def("mpi_is_running", [] {
    int begun = 0;
    int ended = 0;
    MPI_Initialized(&begun);
    MPI_Finalized(&ended);
    return begun != 0 && ended == 0;
  });
  module.def(
      "context_on", [](MPI_Fint communicator) { return context_on(MPI_Comm_f2c(communicator)); },
      nb::call_guard<nb::gil_scoped_release>());
  module.def("keep_forever", [](nb::handle object) { object.inc_ref(); });
}

void add_makers(nb::module_& module) {
  module.def("read",
             [](const Context& context, nb::handle listener, const nb::dict& given, const Path& file) {
               return made(context, listener, [&, options = reading_from(given)](const Context& own) {
                 return Graph::read(file, options, own);
               });
             });
  module.def("generate", [](const Context& context, nb::handle listener, const nb::dict& given) {
    return made(context, listener, [options = generating_from(given)](const Context& own) {
      return Graph::generate(options, own);
    });
  });
  module.def("from_arrays", [](const Context& context, nb::handle listener, const nb::dict& given,
                               const Array<std::uint64_t>& sources, const Array<std::uint64_t>& targets,
                               const Array<double>& probabilities, const std::vector<std::string>& labels,
                               const Array<double>& lengths, const Array<double>& values) {
    const EdgeArrays arrays{span_of(sources), span_of(targets), span_of(probabilities),
                            labels,           span_of(lengths), span_of(values)};
    return made(context, listener, [&, options = reading_from(given)](const Context& own) {
      return Graph::from_arrays(arrays, options, own);
    });
  });
}

nb::tuple select_on(const Graph& graph, nb::handle listener, const nb::dict& given,
                    std::optional<double> time_limit) {
  const SelectOptions options = selecting_from(given);
  return to_tuple(on(
      graph, listener, [&](const Graph& own) { return select(own, options).report(own, options); },
      time_limit));
}

nb::tuple evaluate_on(const Graph& graph, nb::handle listener, const nb::dict& given,
                      const std::optional<Path>& seed_file) {
  EvaluateOptions options = evaluating_from(given);
  Evaluation result;
  const Report report = on(graph, listener, [&](const Graph& own) {
    if (seed_file) options.read_seeds(own, *seed_file);
    result = evaluate(own, options);
    return result.report(own, options);
  });
  nb::list adoption;
  for (const Adoption& node : result.adoption)
    adoption.append(nb::make_tuple(node.label, node.ours, node.rival));
  nb::list timeline;
  for (const Moment& moment : result.timeline)
    timeline.append(nb::make_tuple(moment.time, moment.ours, moment.rival));
  return nb::make_tuple(to_tuple(report), adoption, timeline);
}

void add_graph(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def("nodes", &Graph::nodes)
      .def("edges", &Graph::edges)
      .def("labels", &Graph::labels)
      .def("select", select_on, nb::arg(), nb::arg(), nb::arg().none())
      .def("evaluate", evaluate_on, nb::arg(), nb::arg(), nb::arg().none())
      .def("describe",
           [](const Graph& graph, nb::handle listener) {
             return to_tuple(on(graph, listener, [](const Graph& own) { return own.describe(); }));
           })
      .def(
          "save",
          [](const Graph& graph, nb::handle listener, const Path& file,
             std::optional<std::uint64_t> partitions) {
            on(graph, listener, [&](const Graph& own) { return own.save(file, {partitions}); });
          },
          nb::arg(), nb::arg(), nb::arg().none())
      .def("read_seeds",
           [](const Graph& graph, nb::handle listener, const Path& file) {
             return on(graph, listener, [&](const Graph& own) { return own.read_seeds(file); });
           })
      .def("read_table", [](const Graph& graph, nb::handle listener, const Path& file,
                            const std::string& column, bool has_costs) {
        return on(graph, listener, [&](const Graph& own) {
          NodeTable table = has_costs ? own.read_costs(file, column) : own.read_values(file, column);
          return std::pair(std::move(table.labels), std::move(table.numbers));
        });
      });
}

}  // namespace
}  // namespace tcim::python

NB_MODULE(_core, module) {             // NOLINT(performance-unnecessary-value-param)
  nanobind::set_leak_warnings(false);  // What ranks share is kept to the end on purpose.
  nanobind::register_exception_translator(tcim::python::raise_in_python);
  tcim::python::add_ranks(module);
  tcim::python::add_graph(module);
  tcim::python::add_makers(module);
}
