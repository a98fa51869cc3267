/**
 * @param {string} text
 * @param {string} what Its name, to begin a sentence.
 * @returns {Promise<string>} How it went, in words.
 */
export async function copyText(text, what) {
  try {
    await navigator.clipboard.writeText(text);
    return `${what} copied`;
  } catch {
    return "The browser refused. Select the text under Share, and copy it by hand.";
  }
}
