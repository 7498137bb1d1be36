// The extension module adversary._core. It passes plain values to and from the public headers; the
// Python files beside it give them their types. Text comes back as bytes, as it may be no UTF-8.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <mutex>

#include "adversary/commands.h"
#include "apps/python/computation.h"

namespace adversary::python {
namespace {

namespace py = pybind11;

// Connects a call on one thread with the thread that waits for it. Neither side needs the GIL.
class Channel {
 public:
  Limits limits() {
    return {.progress =
                [this](std::string_view line) {
                  const std::lock_guard lock(mutex_);
                  lines_.emplace_back(line);
                },
            .should_stop = [this] { return is_stopped_.load(); }};
  }

  void stop() { is_stopped_ = true; }

  std::vector<py::bytes> take_lines() {
    std::unique_lock lock(mutex_);
    const std::vector<std::string> taken = std::exchange(lines_, {});
    lock.unlock();
    return {taken.begin(), taken.end()};
  }

 private:
  std::atomic<bool> is_stopped_ = false;
  std::mutex mutex_;
  std::vector<std::string> lines_;
};

// A value is bytes, a pair of a file's name and contents, or a Lock.
Argument argument_of(const std::string& name, const py::handle& value) {
  if (py::isinstance<Lock>(value)) return {name, value.cast<Lock>()};
  if (py::isinstance<py::bytes>(value)) return {name, value.cast<std::string>()};
  auto [file, contents] = value.cast<std::pair<std::string, std::string>>();
  return {name, File{std::move(file), std::move(contents)}};
}

Reply call_command(const std::string& command,
                   const std::vector<std::pair<std::string, py::object>>& given, Channel& channel,
                   bool wants_files) {
  std::vector<Argument> arguments;
  arguments.reserve(given.size());
  for (const auto& [name, value] : given) arguments.push_back(argument_of(name, value));
  const ReleasedGil others_may_run;
  return call(command, arguments, channel.limits(), {.files = wants_files});
}

py::tuple location_tuple(const Location& at) {
  return py::make_tuple(py::bytes(at.file), at.line, at.column);
}

template <typename... Details>
void raise_as(const char* name, const Error& error, const Details&... details) {
  const py::object exception =
      py::module_::import("adversary._errors").attr(name)(py::bytes(error.what()), details...);
  PyErr_SetObject(py::type::handle_of(exception).ptr(), exception.ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const toolkit::Refused& error) {
    raise_as("refusal", error,
             error.sighting ? py::object(sighting_tuple(*error.sighting)) : py::none());
  } catch (const LimitReached& error) {
    raise_as("limit", error);
  } catch (const LocatedError& error) {
    raise_as("bad_input", error, location_tuple(error.location()));
  } catch (const Error& error) {
    raise_as("bad_input", error);
  }
}

void bind_table(py::module_& module) {
  py::enum_<Option::Kind>(module, "Kind")
      .value("optional", Option::Kind::optional)
      .value("required", Option::Kind::required)
      .value("repeated", Option::Kind::repeated)
      .value("flag", Option::Kind::flag);
  py::enum_<Option::Type>(module, "Type")
      .value("number", Option::Type::number)
      .value("processes", Option::Type::processes)
      .value("amount", Option::Type::amount)
      .value("range", Option::Type::range)
      .value("text", Option::Type::text)
      .value("param", Option::Type::param)
      .value("lock", Option::Type::lock)
      .value("input", Option::Type::input)
      .value("output", Option::Type::output);
  py::class_<Option>(module, "Option")
      .def_readonly("name", &Option::name)
      .def_readonly("help", &Option::help)
      .def_readonly("kind", &Option::kind)
      .def_readonly("type", &Option::type)
      .def_readonly("choices", &Option::choices)
      .def_readonly("is_list", &Option::is_list)
      .def_property_readonly("is_positional", &Option::is_positional)
      .def_property_readonly("keyword", &Option::keyword)
      .def("answers_to", &Option::answers_to);
  py::class_<CommandInfo>(module, "Command")
      .def_readonly("name", &CommandInfo::name)
      .def_readonly("summary", &CommandInfo::summary)
      .def_readonly("example", &CommandInfo::example)
      .def_readonly("options", &CommandInfo::options);
  module.def("commands", commands).def("group_summary", group_summary).def("version", version);
}

void bind_call(py::module_& module) {
  const auto bytes_of = [](std::string Reply::*field) {
    return [field](const Reply& reply) { return py::bytes(reply.*field); };
  };
  py::class_<Channel>(module, "Channel")
      .def(py::init())
      .def("stop", &Channel::stop)
      .def("take_lines", &Channel::take_lines);
  py::class_<Reply>(module, "Reply")
      .def_readonly("status", &Reply::status)
      .def_readonly("has_result", &Reply::has_result)
      .def_property_readonly("text", bytes_of(&Reply::text))
      .def_property_readonly("json", bytes_of(&Reply::json))
      .def_property_readonly("error", bytes_of(&Reply::error))
      .def_property_readonly("files",
                             [](const Reply& reply) {
                               return std::map<std::string, py::bytes>(reply.files.begin(),
                                                                       reply.files.end());
                             })
      .def_property_readonly("warnings",
                             [](const Reply& reply) {
                               return std::vector<py::bytes>(reply.warnings.begin(),
                                                             reply.warnings.end());
                             })
      .def_property_readonly("location", [](const Reply& reply) {
        return reply.location ? py::object(location_tuple(*reply.location)) : py::none();
      });
  module.def("call", call_command);
}

void bind_lock(py::module_& module) {
  const auto opener = [](Lock (*open)(const std::string&, const Settings&)) {
    return [open](const std::string& source, std::uint32_t n,
                  std::map<std::string, std::string> params, std::uint64_t seed) {
      return open(source, {n, std::move(params), seed});
    };
  };
  py::class_<Lock>(module, "Lock")
      .def_static("open", opener(Lock::open), WithoutGil())
      .def_static("from_text", opener(Lock::from_text), WithoutGil())
      .def_property_readonly("name", &Lock::name)
      .def("warnings", [](const Lock& lock) {
        const std::vector<std::string> all = lock.warnings();
        return std::vector<py::bytes>(all.begin(), all.end());
      });
}

}  // namespace
}  // namespace adversary::python

PYBIND11_MODULE(_core, module) {
  using namespace adversary::python;
  pybind11::register_local_exception_translator(translate);
  bind_table(module);
  bind_lock(module);
  bind_call(module);
  bind_computation(module);
}
