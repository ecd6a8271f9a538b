const isCall = ({ type }) => type === "CallExpression" || type === "NewExpression";
const isClass = ({ type }) => type === "ClassDeclaration" || type === "ClassExpression";

/** Whether `node` is code that runs later than the code round it. */
function isDeferred(node) {
  const { parent } = node;
  if (parent.type === "PropertyDefinition" && parent.value === node && !parent.static) return true;
  return node.type.includes("Function");
}

/**
 * The firmware's modules are loaded on the build computer, and what they make goes to flash. A
 * RegExp there corrupts the heap when it runs: see `fxAllocateRegExpData` in XS's xsre.c.
 */
export const noPreloadedRegExp = {
  meta: {
    type: "problem",
    schema: [],
    messages: {
      preloaded: "A RegExp made at import corrupts the chip's heap. Make it where it is used.",
    },
  },
  create({ sourceCode, report }) {
    function runsAtImport(node, seen) {
      for (let at = node; at.parent; at = at.parent) {
        if (isDeferred(at)) return isCalledAtImport(at, seen);
      }
      return true;
    }

    /** A function that is handed to a call counts as called, unless the call only freezes it. */
    function isCalledAtImport(node, seen) {
      if (seen.has(node)) return false;
      seen.add(node);
      const { parent } = node;
      if (isCall(parent)) {
        const isFreeze = sourceCode.getText(parent.callee) === "Object.freeze";
        return !isFreeze && runsAtImport(parent, seen);
      }
      if (parent.type === "MemberExpression") return isCalledAtImport(parent, seen);
      const isMember = parent.parent?.type === "ClassBody";
      if (isMember) return isCalledAtImport(parent.parent.parent, seen);
      const isNamed = node.type === "FunctionDeclaration" || (isClass(node) && node.id);
      const declaration = parent.type === "VariableDeclarator" ? parent : isNamed && node;
      if (!declaration) return false;
      return sourceCode
        .getDeclaredVariables(declaration)
        .filter(({ name }) => name === declaration.id?.name)
        .flatMap(({ references }) => references)
        .some(({ identifier }) => isCalledAtImport(identifier, seen));
    }

    return {
      'Literal[regex], :matches(NewExpression, CallExpression)[callee.name="RegExp"]'(node) {
        if (runsAtImport(node, new Set())) report({ node, messageId: "preloaded" });
      },
    };
  },
};
