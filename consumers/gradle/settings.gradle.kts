pluginManagement {
    repositories { mavenCentral() }
}

rootProject.name = "readme"
