import QtQuick

Rectangle {
    width: 300; height: 200; color: "navy"
    Text { text: "hello"; color: "white"; font.pixelSize: 40 }
    Rectangle {
        x: 100; y: 60; width: 80; height: 80; radius: 9; color: "red"; opacity: 0.7
        layer.enabled: true
        RotationAnimation on rotation { from: 0; to: 360; duration: 900; loops: Animation.Infinite }
    }
}
