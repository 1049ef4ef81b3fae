exports.useServerInsertedHTML = () => {};
