/* Reads the figures, and reports any key that a script asks for and they lack. */
globalThis.Data = (() => {
  /* The page carries on with the rest. The browser tests fail on any message in the console. */
  const missing = (key) => console.error(`the data has no key "${key}"`);

  /* The language itself asks any object for these. */
  const PROBES = ["then", "toJSON"];

  const strict = {
    get(object, key) {
      if (typeof key === "string" && !(key in object) && !PROBES.includes(key)) missing(key);
      return object[key];
    },
  };

  const isObject = (value) => value !== null && typeof value === "object" && !Array.isArray(value);
  const parse = (text) => JSON.parse(text, (_key, value) => (isObject(value) ? new Proxy(value, strict) : value));

  /* For a key that only some plants or commands have. */
  const optional = (object, key, otherwise = null) => (key in object ? object[key] : otherwise);

  const embedded = parse(document.getElementById("data").textContent);
  return { embedded, unit: embedded.command_unit, parse, optional, missing };
})();
