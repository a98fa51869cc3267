"""The pixels of the 3D view, and how colours look to people who are colour-blind."""

import base64

import numpy as np

from page_actions import view

# A section in the 3D view, in the light theme.
CURVE = (0xB3, 0x12, 0x3C)

DECODE = """async (png) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (c) => c.charCodeAt(0))]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const reader = new FileReader();
    reader.readAsDataURL(new Blob([pen.getImageData(0, 0, image.width, image.height).data]));
    await new Promise((done) => (reader.onload = done));
    return [image.width, reader.result.split(",")[1]];
}"""

# Machado, Oliveira and Fernandes (2009), at full severity. They act on linear RGB.
VISIONS = {
    "usual": np.eye(3),
    "protanopia": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    "deuteranopia": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
    "tritanopia": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def decoded(page, png):
    """(height, width, 3), from 0 to 255."""
    width, data = page.evaluate(DECODE, base64.b64encode(png).decode())
    return np.frombuffer(base64.b64decode(data), np.uint8).reshape(-1, width, 4)[..., :3].astype(int)


def view_pixels(page):
    return decoded(page, page.screenshot(clip=view(page).bounding_box()))


def near(pixels, colour):
    """Which pixels have a colour."""
    return np.abs(pixels - colour).max(axis=-1) < 12


def lab(colours, vision):
    """(..., 3) sRGB from 0 to 255, as CIELAB for one kind of vision."""
    fractions = np.asarray(colours) / 255
    linear = np.where(fractions < 0.04045, fractions / 12.92, ((fractions + 0.055) / 1.055) ** 2.4)
    xyz = np.clip(linear @ np.transpose(VISIONS[vision]), 0, 1) @ TO_XYZ.T / TO_XYZ.sum(axis=1)
    x, y, z = np.moveaxis(np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116), -1, 0)
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], axis=-1)
